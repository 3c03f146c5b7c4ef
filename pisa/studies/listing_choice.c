#include "pisa/studies/listing_choice.h"
#include "base/binary/demangle.h"
#include "base/binary/reach.h"
#include "mca/model/model_choice.h"
#include "base/support/text.h"
#include "base/support/warnings.h"

/* Callees are listed too while all is this small. In a library they would lead to most of it. */
enum { MOST_BYTES_WITH_CALLEES = 16384 };

static void add_once(GPtrArray *functions, const symbol *function)
{
    if (function && !g_ptr_array_find(functions, function, NULL))
        g_ptr_array_add(functions, (void *)function);
}

/* Wider vectors count first, then more features. Variants for transactional memory are seldom in use. */
static unsigned rank_of_variant(const char *needs)
{
    g_autoptr(GPtrArray) features = strings_split(needs, " ");
    if (strings_have(features, "rtm"))
        return 1;
    return 2 + features->len + (strstr(needs, "avx512") ? 200 : strstr(needs, "avx") ? 100 : 0);
}

/* Variants share code, and jump into it. */
static const char *needs_of_variant(const image *file, const symbol *variant)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    add_once(parts, variant);
    image_follow_jumps(file, parts);
    g_autoptr(GPtrArray) needs = strings_new();
    EACH (symbol, each, parts) {
        g_autoptr(GPtrArray) features = strings_split(image_function_needs(file, each), " ");
        EACH (char, feature, features)
            strings_add_once(needs, feature);
    }
    return strings_join(needs, " ");
}

static const symbol *choose_variant(const session *s, const image *file, const symbol *resolver,
                                    const char *name, GArray *warnings, GError **error)
{
    const char *cpu = model_choose(s->modeller.tools, s->options->model.mcpu, "", NULL);
    g_autoptr(GPtrArray) variants = image_variants(file, resolver);
    const symbol *best = NULL;
    unsigned best_rank = 0;
    EACH (char, variant, variants) {
        const symbol *named = image_symbol(file, variant),
                     *function = named ? image_function_at(file, named->address) : NULL;
        const char *needs = function ? needs_of_variant(file, function) : "";
        if (function && !model_first_missing(cpu, needs) && rank_of_variant(needs) > best_rank) {
            best = function;
            best_rank = rank_of_variant(needs);
        }
    }
    if (best)
        WARN(warnings, WARN_IFUNC, FACT(function, name), FACT(variants, strings_in_words(variants)),
             FACT(chosen, best->name), FACT(cpu, cpu));
    else
        error_set(error, STATUS_INPUT,
                  "%s: %s is an IFUNC, whose code only chooses a variant. Name one with --function%s%s.",
                  file->name, name, variants->len ? ": " : "", strings_in_words(variants));
    return best;
}

static bool add_named(const session *s, const image *file, const char *name, GPtrArray *chosen,
                      GArray *warnings, GError **error)
{
    EACH (symbol, each, file->symbols) {
        const symbol *function = image_function_at(file, each->address);
        if (!function || !(each->function || function->address == each->address) ||
            !symbol_is_named(each->name, name))
            continue;
        if (each->resolver && !(function = choose_variant(s, file, function, name, warnings, error)))
            return false;
        add_once(chosen, function);
    }
    return true;
}

/* A compiler may leave only specialised copies of a function, such as "f.isra.0". */
static void add_copies(const image *file, const char *name, GPtrArray *chosen)
{
    EACH (symbol, function, file->functions)
        if (g_str_has_prefix(function->name, name) && function->name[strlen(name)] == '.')
            add_once(chosen, function);
}

static void refuse(const image *file, const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = strings_new();
    EACH (symbol, each, file->symbols)
        if (each->function)
            strings_add(names, symbol_shown_name(each->name));
    const char *hint = text_suggest(name ? name : "", names);
    const char *stripped =
        file->stripped ? " The file is stripped; install its debug package, or use a build with its symbols."
                       : "";
    if (name)
        error_set(error, STATUS_INPUT, "%s: it has no function '%s'.%s %s", file->name, name, stripped, hint);
    else
        error_set(error, STATUS_INPUT, "%s: name a function with --function.%s %s", file->name, stripped,
                  hint);
}

static void add_callees(const image *file, GPtrArray *functions)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    EACH (symbol, root, functions)
        image_reach(file, root, all);
    uint64_t bytes = 0;
    EACH (symbol, function, all)
        bytes += function->size;
    EACH (symbol, function, all)
        if (bytes <= MOST_BYTES_WITH_CALLEES || file->sites->len > 0)
            add_once(functions, function);
}

bool functions_choose(const session *s, const image *file, const char *name, function_choice *choice,
                      GArray *warnings, GError **error)
{
    g_autoptr(GPtrArray) functions = g_ptr_array_new();
    if (name &&
        (!add_named(s, file, name, functions, warnings, error) ||
         (functions->len == 0 && !add_named(s, file, text_intern("_%s", name), functions, warnings, error))))
        return false;
    if (name && functions->len == 0)
        add_copies(file, name, functions);
    if (!name && file->relocatable)
        g_ptr_array_extend(functions, file->functions, NULL, NULL);
    EACH (site, each, file->sites)
        if (!name && !file->relocatable)
            add_once(functions, image_function_at(file, each->start));
    if (functions->len == 0) {
        refuse(file, name, error);
        return false;
    }
    choice->chosen = functions->len;
    image_follow_jumps(file, functions);
    choice->jumped_into = functions->len - choice->chosen;
    if (functions->len < file->functions->len)
        add_callees(file, functions);
    choice->symbols = g_steal_pointer(&functions);
    return true;
}
