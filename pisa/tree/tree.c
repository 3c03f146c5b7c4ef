#include "pisa/tree/tree.h"
#include "base/support/text.h"
#include "base/support/warnings.h"
#include "pisa/tree/recipe_reader.h"
#include "proxies/catalog.h"

static program *program_for(const toolchain *tools, const own_build *b, const char *name)
{
    program *p = program_new(tools, name, strings_split("-g1", " "));
    if (b->stopped->len > 0)
        WARN(p->warnings, WARN_STOPPED_WRITE, FACT(cause, own_build_explain(b, b->stopped)));
    p->has_main = p->own_build = true;
    p->recipe = recipe_new();
    strings_add(p->kernels, "main");
    return p;
}

/* `files` are the executable, and the libraries that it loads. */
static program *edited_program(const toolchain *tools, const own_build *b, const GPtrArray *files,
                               GError **error)
{
    g_autoptr(program) p = program_for(tools, b, own_build_name(b, files->pdata[0]));
    g_autoptr(GPtrArray) names = strings_new();
    const recipe_reader reader = {b->ledger, tools->clang, .recipe = p->recipe, names, p->link_arguments};
    EACH (char, path, files)
        if (ledger_made(b->ledger, path))
            recipe_read_module(&reader, path, path);
        else
            strings_add(p->link_arguments, path);
    EACH (char, name, names)
        if (catalog_find(tools->catalog, name))
            g_ptr_array_add(p->extensions, catalog_find(tools->catalog, name));
    p->includes_headers = p->extensions->len > 0;
    program_choose_features(p);
    if (p->extensions->len == 0 && !tools->options->seeks && !tools->options->may_use_none)
        return FAIL_NULL(
            error, STATUS_INPUT,
            "%s: nothing that it links or loads both uses an extension and can be compiled again. "
            "Check that --run loads that code; and that the build neither joins it with other code "
            "by ld -r, nor gives it assembly that is only in Intel's syntax.",
            p->path);
    if (p->missing)
        return FAIL_NULL(error, STATUS_HOST,
                         "%s: this CPU lacks %s, which its extensions need. Run pisa on one that has it.",
                         p->path, p->missing);
    return g_steal_pointer(&p);
}

/* Its files run in the places of the edited ones, so that is where they must look for each other. */
static void move_run_paths(const recipe_module *module, const char *from, const char *to)
{
    GPtrArray *words = module->link.words;
    for (unsigned i = 1; i < words->len; i++) {
        if (!strstr(words->pdata[i - 1], "-rpath") && !strstr(words->pdata[i], "-rpath"))
            continue;
        GString *word = g_string_new(words->pdata[i]);
        g_string_replace(word, from, to, 0);
        g_free(words->pdata[i]);
        words->pdata[i] = g_string_free(word, FALSE);
    }
}

static bool add_original(program *edited, const own_build *of_edited, own_build *b, GError **error)
{
    program *p = edited->original = program_for(edited->tools, b, edited->path);
    g_autoptr(GPtrArray) unused = strings_new();
    const recipe_reader reader = {b->ledger, p->tools->clang, .none_varies = true, p->recipe, unused, unused};
    EACH_VALUE (recipe_module, module, edited->recipe->modules) {
        const char *name = own_build_name(of_edited, module->place),
                   *path = text_intern("%s/%s", b->work, name);
        if (!ledger_made(b->ledger, path))
            return FAIL(
                error, STATUS_INPUT,
                "%s: its build did not link %s with $CC or $CXX. Give it a clean tree that builds the "
                "same program.",
                b->source, name);
        recipe_read_module(&reader, path, module->place);
        move_run_paths(recipe_module_at(p->recipe, p->recipe->modules->len - 1), b->work, of_edited->work);
    }
    p->fence = g_steal_pointer(&b->fence);
    p->start = edited->start;
    return true;
}

static bool takes_unedited(const toolchain *tools)
{
    EACH (description, extension, tools->catalog)
        if (description_replaces(extension))
            return true;
    return tools->options->seeks || tools->options->may_use_none;
}

program *tree_open(const toolchain *tools, const tree_options *options, const run_terms *terms,
                   GError **error)
{
    g_auto(own_build) edited = {0};
    g_auto(own_build) original = {0};
    if (!own_build_run(&edited, tools, "--source", options->source, options->patch, options->build, error))
        return NULL;
    g_autoptr(GPtrArray) files = first_run(&edited, options->run, terms, takes_unedited(tools), error);
    g_autoptr(program) p = files ? edited_program(tools, &edited, files, error) : NULL;
    if (!p || !first_run_take(p, &edited, error))
        return NULL;
    if (options->original &&
        (!own_build_run(&original, tools, "--original", options->original, NULL, options->build, error) ||
         !add_original(p, &edited, &original, error)))
        return NULL;
    return g_steal_pointer(&p);
}
