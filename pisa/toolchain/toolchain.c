#include "pisa/toolchain/toolchain.h"
#include "base/support/pattern.h"
#include "pisa/toolchain/compile_cache.h"
#include "proxies/catalog.h"
#include "proxies/checking/effects.h"
#include "base/support/system/cache.h"
#include "base/support/system/child.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"
#include <errno.h>

static bool identify_compiler(toolchain *tools, GError **error)
{
    const char *cc = tools->options->cc;
    g_autoptr(child) probe = child_new(cc, X86_NATIVE_FLAG, "-E", "-dM", "-x", "c", "/dev/null", NULL);
    if (!child_run(probe, error))
        return false;
    tools->clang = strstr(probe->out->str, "__clang_major__");
    tools->has_avx10 = strstr(probe->out->str, X86_AVX10_MACRO);
    const char *macros[2][3] = {{"__GNUC__ ", "__GNUC_MINOR__ ", "__GNUC_PATCHLEVEL__ "},
                                {"__clang_major__ ", "__clang_minor__ ", "__clang_patchlevel__ "}};
    guint64 version[3];
    for (int i = 0; i < 3; i++) {
        const char *macro = macros[tools->clang][i], *at = strstr(probe->out->str, macro);
        if (!at) {
            const char *how = child_succeeded(probe) ? "is not gcc or clang" : child_describe(probe);
            return FAIL(error, STATUS_HOST,
                        "the compiler '%s' %s. Install gcc or clang, or name one with --cc.", cc, how);
        }
        version[i] = g_ascii_strtoull(at + strlen(macro), NULL, 10);
    }
    tools->version =
        text_intern("%s %lu.%lu.%lu", tools->clang ? "clang" : "gcc", version[0], version[1], version[2]);
    return true;
}

/* A source that includes an unknown <pisa/NAME.h> gets NAME.yaml from its own folder. */
static void add_neighbours(const char *source, const GPtrArray *catalog, GPtrArray *paths)
{
    g_autofree char *text =
        g_file_test(source, G_FILE_TEST_IS_REGULAR) ? text_load(source, LIMIT_SOURCE_BYTES, NULL) : NULL;
    g_autofree char *folder = g_path_get_dirname(source);
    for (const char *at = text; at && (at = strstr(at, "<pisa/"));) {
        at += strlen("<pisa/");
        g_autofree char *name = g_strndup(at, text_identifier_length(at)),
                        *path = g_strdup_printf("%s/%s.yaml", folder, name);
        if (!catalog_find(catalog, name) && !text_among(name, "kernel mod128") &&
            g_file_test(path, G_FILE_TEST_IS_REGULAR))
            strings_add_once(paths, path);
    }
}

/* A project has other YAML files too. */
static void add_descriptions_in(const char *folder, GPtrArray *paths)
{
    g_autoptr(GPtrArray) files = directory_list(folder, ".yaml");
    EACH (char, path, files) {
        g_autofree char *text =
            g_file_test(path, G_FILE_TEST_IS_REGULAR) ? text_load(path, LIMIT_DESCRIPTION_BYTES, NULL) : NULL;
        if (text && pattern_matches("^extension:", text) && pattern_matches("^instructions:", text))
            strings_add(paths, path);
    }
}

static GPtrArray *load_catalog(GPtrArray *paths, const GPtrArray *sources, GError **error)
{
    g_autoptr(GPtrArray) catalog = catalog_load(paths, error);
    if (!catalog)
        return NULL;
    const unsigned given = paths->len;
    EACH (char, source, sources)
        if (!g_file_test(source, G_FILE_TEST_IS_DIR))
            add_neighbours(source, catalog, paths);
        else if (given == 0)
            add_descriptions_in(source, paths);
    return paths->len > given ? catalog_load(paths, error) : g_steal_pointer(&catalog);
}

/* A user's description must assemble. A bundled one that an old assembler refuses must not stop those who do
 * not use it. */
static bool decode_forms(const toolchain *tools, const GPtrArray *user_paths, GError **error)
{
    g_autoptr(GPtrArray) bundled = g_ptr_array_new();
    g_autoptr(GPtrArray) users = g_ptr_array_new();
    EACH (description, extension, tools->catalog)
        g_ptr_array_add(strings_have(user_paths, extension->path) ? users : bundled, extension);
    effects_decode(bundled, tools->options->cc, false, NULL);
    return effects_decode(users, tools->options->cc, true, error);
}

static bool find_writable(toolchain *tools, GError **error)
{
    EACH (char, given, tools->options->writable) {
        char *path = realpath(given, NULL);
        if (!path)
            return FAIL(error, STATUS_INPUT,
                        "--writable: %s: %s. Make it first, or name the folder that it will be in.", given,
                        g_strerror(errno));
        g_ptr_array_add(tools->writable, path);
    }
    char *cache = cache_folder() && g_mkdir_with_parents(cache_folder(), 0777) == 0
                      ? realpath(cache_folder(), NULL)
                      : NULL;
    if (cache)
        g_ptr_array_add(tools->writable, cache);
    return true;
}

/* Kernels seldom touch a file, so nothing is copied until one writes. */
static bool fence_kernels(toolchain *tools, GError **error)
{
    if (!find_writable(tools, error) || !(tools->kernel_fence = fence_new(tools->writable, error)))
        return false;
    const mirror *files = &tools->kernel_fence->files;
    g_autofree char *here = path_of_working_folder();
    tools->kernel_folder = mirror_leaves(files, here) ? text_keep(here) : mirror_path(files, here);
    strings_addf(tools->kernel_fence->settings, "PWD=%s", tools->kernel_folder);
    return mirror_open(files, here, error) && fence_take_home(tools->kernel_fence, error);
}

toolchain *toolchain_open(const toolchain_options *options, const GPtrArray *given, const GPtrArray *sources,
                          GError **error)
{
    g_autoptr(toolchain) tools = g_new0(toolchain, 1);
    g_autoptr(GPtrArray) paths = strings_copy(given);
    tools->options = options;
    tools->writable = strings_new();
    tools->catalog = load_catalog(paths, sources, error);
    tools->descriptions = strings_new();
    EACH (char, path, paths)
        g_ptr_array_add(tools->descriptions, g_canonicalize_filename(path, NULL));
    tools->headers = scratch_path("include");
    if (!tools->catalog || !fence_kernels(tools, error) || !identify_compiler(tools, error) ||
        !decode_forms(tools, paths, error) || !catalog_write_headers(tools->catalog, tools->headers, error))
        return NULL;
    tools->cache_identity = cache_folder() ? compile_cache_identity(options->cc, tools->version) : NULL;
    return g_steal_pointer(&tools);
}

void toolchain_free(toolchain *tools)
{
    g_clear_pointer(&tools->catalog, g_ptr_array_unref);
    g_free(tools->headers);
    g_ptr_array_unref(tools->descriptions);
    g_ptr_array_unref(tools->writable);
    g_clear_pointer(&tools->kernel_fence, fence_free);
    g_free(tools);
}
