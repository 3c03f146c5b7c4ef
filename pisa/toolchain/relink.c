#include "pisa/toolchain/relink.h"
#include "base/support/pattern.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "pisa/toolchain/compiler.h"

/* pisa reads the symbols and its own tables. No code depends on these. */
#define STRIPPING                                                                                            \
    "^(-s|-gz(=.*)?|-Wl,(-s|-S|-x|--strip-all|--strip-debug|--discard-all|--compress-debug-sections=.*))$"

static void add_objects(const relink_order *order, const recipe_input *input, GPtrArray *files)
{
    EACH_VALUE (recipe_object, object, input->objects)
        if (object->unit)
            order->choose(object, files, order->context);
        else
            strings_add(files, object->file);
}

/* It keeps its name, which a linker's options may mention. */
static void add_archive(const relink_order *order, const recipe_input *input, const GPtrArray *files,
                        child *linker)
{
    g_autofree char *folder = scratch_path("archive");
    const char *archive = text_intern("%s/%s", folder, input->archive);
    g_mkdir_with_parents(folder, 0700);
    child *archiver = child_new("ar", "qcs", archive, NULL);
    child_add_all(archiver, files);
    g_ptr_array_add(order->archivers, archiver);
    child_add(linker, archive, NULL);
}

child *relink_command(const relink_order *order)
{
    const recipe_module *module = order->module;
    child *linker = recorded_start(&module->link, order->program->fence);
    child_add(linker, order->first, NULL);
    unsigned next = 0;
    for (unsigned i = 1; i < module->link.words->len; i++) {
        const recipe_input *input =
            next < module->inputs->len ? &g_array_index(module->inputs, recipe_input, next) : NULL;
        if (!input || input->word != i) {
            if (!pattern_matches(STRIPPING, module->link.words->pdata[i]))
                child_add(linker, module->link.words->pdata[i], NULL);
            continue;
        }
        g_autoptr(GPtrArray) files = strings_new();
        add_objects(order, input, files);
        if (input->archive)
            add_archive(order, input, files, linker);
        else
            child_add_all(linker, files);
        next++;
    }
    child_add(linker, order->last, NULL);
    return linker;
}

bool relink_run(GPtrArray *tools, const program *p, const char *what, GError **error)
{
    if (!child_run_all(tools, 0, error))
        return false;
    EACH (child, tool, tools)
        if (!child_succeeded(tool))
            return compiler_failed(p, tool, what, error);
    return true;
}
