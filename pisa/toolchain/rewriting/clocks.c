#include "pisa/toolchain/rewriting/clocks.h"
#include "base/binary/demangle.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_clock.h"

/* "f" for "f.constprop.0" or "f.cold". */
static const char *without_suffix(const char *label)
{
    return text_intern("%.*s", (int)strcspn(label, "."), label);
}

/* A function's cold part is jumped to. Its resolver and its parallel regions are no calls of it either. */
static bool is_timed(const char *label, const GPtrArray *functions)
{
    if (pattern_matches("\\.(cold|resolver|_?omp_)", label))
        return false;
    EACH (char, wanted, functions)
        if (symbol_is_named(without_suffix(label), wanted))
            return true;
    return false;
}

static GHashTable *function_labels(const build *b)
{
    GHashTable *labels = g_hash_table_new(NULL, NULL);
    EACH (unit, u, b->units)
        EACH_VALUE (piece, p, u->pieces)
            if (!p->emulates)
                g_hash_table_add(labels, (void *)p->function);
    return labels;
}

/* The debugger's tables name a function that is left only inside others. */
static bool is_inlined(const build *b, const char *wanted)
{
    const char *last = strrchr(wanted, ':');
    const char *quoted = text_intern("\"%s\"", last ? last + 1 : wanted);
    EACH (unit, u, b->units)
        EACH (statement, s, u->statements)
            if (s->kind == STATEMENT_DIRECTIVE && g_str_has_prefix(s->operands, quoted))
                return true;
    return false;
}

static bool has_function(const GList *labels, const char *wanted)
{
    for (const GList *at = labels; at; at = at->next)
        if (symbol_is_named(without_suffix(at->data), wanted))
            return true;
    return false;
}

static bool refuse_inlined(const build *b, const char *wanted, GError **error)
{
    return FAIL(
        error, STATUS_INPUT,
        "--function: in the %s build of %s the compiler has inlined '%s' everywhere, so it has no calls "
        "to time. Mark it __attribute__((noinline)), or name its caller.",
        mode_name(b->mode), b->program->path, wanted);
}

static bool refuse_unknown(const build *b, const char *wanted, const GList *labels, GError **error)
{
    g_autoptr(GPtrArray) names = strings_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (const GList *at = labels; at; at = at->next)
        if (g_hash_table_add(seen, (void *)symbol_short_name(at->data)))
            strings_add(names, symbol_short_name(at->data));
    strings_sort(names);
    bool optimised = false;
    EACH (unit, u, b->units)
        optimised |= !u->home.object;
    return FAIL(error, STATUS_INPUT, "--function: %s has no function '%s'. %s%s", b->program->path, wanted,
                text_suggest(wanted, names),
                optimised ? " If link-time optimisation has inlined it, mark it __attribute__((noinline))."
                          : "");
}

/* The baseline must have all of them. Another build may use another algorithm, and so need only one. */
bool clocks_check_names(const build *b, GError **error)
{
    const GPtrArray *functions = b->program->tools->options->functions;
    if (functions->len == 0)
        return true;
    if (!b->program->has_main)
        return FAIL(error, STATUS_INPUT,
                    "%s: --function is for a program with its own main. Choose a kernel with --kernel.",
                    b->program->path);
    g_autoptr(GHashTable) set = function_labels(b);
    g_autoptr(GList) labels = g_hash_table_get_keys(set);
    bool has_any = false;
    EACH (char, wanted, functions)
        if (has_function(labels, wanted))
            has_any = true;
        else if (b->mode == MODE_BASELINE)
            return is_inlined(b, wanted) ? refuse_inlined(b, wanted, error)
                                         : refuse_unknown(b, wanted, labels, error);
    return has_any || refuse_inlined(b, functions->pdata[0], error);
}

/* Within its own file, clang calls a function by a second label. */
static unsigned label_before(const unit *u, const piece *first)
{
    const char *second = text_intern(".L%s$local", first->function);
    for (unsigned at = first->first; at > 0; at--) {
        const statement *s = unit_statement(u, at);
        if (s->kind == STATEMENT_LABEL &&
            (g_str_equal(s->word, first->function) || g_str_equal(s->word, second)))
            return at;
    }
    return 0;
}

void clocks_add(rewrite *r, const GPtrArray *functions)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    EACH_VALUE (piece, p, r->unit->pieces)
        if (functions->len > 0 && g_hash_table_add(seen, (void *)p->function) &&
            is_timed(p->function, functions))
            x86_emit_clock(rewrite_after(r, label_before(r->unit, p)), p->first);
}
