#include "pisa/cli/commands.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/system/path.h"
#include "base/support/text.h"

#define KERNEL "kernel.c"

/* An example is a folder with a kernel and one description. */
static char *find_example(const char *name, GError **error)
{
    g_autoptr(GPtrArray) entries = directory_list(data_path("examples"), "");
    g_autoptr(GPtrArray) names = strings_new();
    EACH (char, path, entries) {
        const char *base = strrchr(path, '/') + 1;
        if (g_file_test(path, G_FILE_TEST_IS_DIR) && g_str_equal(base, name))
            return g_strdup(path);
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            strings_add(names, base);
    }
    return FAIL_NULL(error, STATUS_INPUT, "--example: there is no '%s'. %s", name, text_suggest(name, names));
}

bool command_init(invocation *call, GError **error)
{
    const GPtrArray *files = call->options->study.files;
    const char *folder = files->len ? files->pdata[0] : ".";
    g_autofree char *example =
        find_example(call->options->example ? call->options->example : "starter", error);
    if (!example)
        return false;
    g_autoptr(GPtrArray) sources = directory_list(example, ".yaml");
    g_ptr_array_insert(sources, 0, g_build_filename(example, KERNEL, NULL));
    g_autoptr(GPtrArray) paths = strings_new();
    EACH (char, source, sources) {
        const char *name = strrchr(source, '/') + 1;
        char *path = files->len ? g_build_filename(folder, name, NULL) : g_strdup(name);
        g_ptr_array_add(paths, path);
        if (path_exists(path))
            return FAIL(error, STATUS_INPUT,
                        "%s: it exists already, and is left as it is. Name another folder.", path);
    }
    if (!directory_prepare(folder, error))
        return false;
    for (unsigned i = 0; i < sources->len; i++) {
        g_autofree char *text = text_load(sources->pdata[i], LIMIT_SOURCE_BYTES, error);
        if (!text || !file_write(paths->pdata[i], text, error))
            return false;
    }
    g_ptr_array_insert(paths, 1, g_strdup("--isa"));
    call->plain_output = g_strdup_printf(
        "Wrote a kernel and the description of its instruction. Next:\n\n    pisa project %s\n",
        strings_quote(paths));
    return true;
}
