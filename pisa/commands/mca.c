#include "mca/assembly.h"
#include "pisa/commands/commands.h"
#include "pisa/ports.h"
#include "proxies/catalog.h"
#include "support/limits.h"
#include "support/text.h"

/* Whether a symbol is the C++ function of that name, by the length-prefixed name in its mangling. */
static bool is_mangled(const char *symbol_name, const char *name)
{
    g_autofree char *part = g_strdup_printf("%zu%s", strlen(name), name);
    return g_str_has_prefix(symbol_name, "_Z") && strstr(symbol_name, part);
}

/* The function of --function with those it calls; or else all, where that is not a whole program's worth. */
static GPtrArray *choose_functions(const char *path, const image *file, const char *name, GError **error)
{
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    g_autoptr(GPtrArray) names = strings_new();
    EACH (symbol, each, file->symbols) {
        if (each->function)
            strings_add(names, each->name);
        if (each->function &&
            (name ? g_str_equal(each->name, name) || is_mangled(each->name, name) : file->relocatable))
            image_reach(file, image_function_at(file, each->address), chosen);
    }
    EACH (site, each, file->sites)
        if (!name)
            image_reach(file, image_function_at(file, each->start), chosen);
    if (chosen->len)
        return g_steal_pointer(&chosen);

    g_autofree char *hint = text_suggest(name ? name : "", names);
    const char *stripped = file->stripped ? " The file is stripped; use a build with its symbols." : "";
    if (name)
        error_set(error, STATUS_INPUT, "%s: it has no function '%s'.%s %s", path, name, stripped, hint);
    else
        error_set(error, STATUS_INPUT, "%s: name a function with --function.%s %s", path, stripped, hint);
    return NULL;
}

static bool model_image(session *s, const char *path, const image *file, const clean_assembly *clean,
                        GError **error)
{
    g_autoptr(GPtrArray) functions = choose_functions(path, file, s->options->function, error);
    g_autoptr(GPtrArray) builds = code_build_list_new();
    code_build *b = functions ? code_build_add(builds, "input", s->llvm, file, functions, NULL, error) : NULL;
    if (!b)
        return false;
    if (clean)
        assembly_apply_regions(clean, file, b);

    g_autofree char *base = g_path_get_basename(path);
    json_t *result = push(s->record, "results",
                          json_pack("{sss{}sns[]}", "status", "static", "sites", "speedup", "warnings"));
    put_text(result, "kernel", s->options->function ? s->options->function : base);
    put_text(result, "file", path);
    json_t *sites = get(result, "sites");
    EACH (site, each, file->sites)
        if (g_ptr_array_find(functions, image_function_at(file, each->start), NULL))
            put_integer(sites, each->mnemonic, get_integer(sites, each->mnemonic) + 1);
    if (ports_simulate(s, builds, base, result, error))
        return true;
    g_prefix_error(error, "%s: ", path);
    return false;
}

static bool model_assembly(session *s, const char *path, GError **error)
{
    g_autofree char *text = text_load(path, LIMIT_SOURCE_BYTES, error);
    s->catalog = text ? catalog_load(s->options->isa, error) : NULL;
    g_autoptr(clean_assembly) clean = s->catalog ? assembly_clean(path, text, s->catalog, error) : NULL;
    g_autoptr(image) file = clean ? assembly_assemble(path, clean, error) : NULL;
    if (!file)
        return false;
    /* llvm-objdump reads the object, but messages name the user's file. */
    file->name = path;
    return model_image(s, path, file, clean, error);
}

static bool model_kernel(trial *t, const build_set *set, GError **error)
{
    const session *s = t->session;
    /* Timing serves to stand beside the host's own model, and to tell which of two baselines is the faster.
     */
    const bool timed =
        !s->options->mcpu || model_is_hosts(s->options->mcpu) || g_str_equal(s->options->mcpu, "native");
    if (!projection_run(t, set, timed, error) || !ports_of_trial(t, set, error))
        return false;
    ports_mark_static(t);
    return true;
}

bool command_mca(session *s, GError **error)
{
    const char *path = s->options->files->pdata[0];
    if (!ports_tools(s, error) || !model_choose(s->llvm, s->options->mcpu, LEVEL_SSE, error))
        return false;
    if (image_has_magic(path)) {
        g_autoptr(image) file = image_open(path, error);
        return file && model_image(s, path, file, NULL, error);
    }
    if (!is_source_file(path))
        return model_assembly(s, path, error);
    if (s->options->function)
        return FAIL(error, STATUS_INPUT, "%s: --function is for assembly and ELF files. Use --kernel.", path);
    return projection_each(s, model_kernel, error);
}
