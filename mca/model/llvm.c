#include "mca/model/llvm.h"
#include "base/support/system/cache.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

enum { OLDEST = 14, NEWEST_SOUGHT = 40, PATIENCE_SECONDS = 20 };

/* What the program says to --version, as "19.1.7", or NULL. `host` may be NULL. */
static char *version_of(const char *path, const char **host)
{
    g_autoptr(child) probe = child_new(path, "--version", NULL);
    probe->timeout = PATIENCE_SECONDS;
    const bool ran = host ? child_run(probe, NULL) : cache_run_one(probe, NULL); /* hosts may share a cache */
    const char *at = ran ? strstr(probe->out->str, "LLVM version ") : NULL;
    if (!at)
        return NULL;
    g_auto(GStrv) cpu = pattern_groups("Host CPU: (?!generic|x86-64)([\\w-]++)", probe->out->str);
    if (host)
        *host = text_keep(cpu ? cpu[1] : "");
    at += strlen("LLVM version ");
    return g_strndup(at, strspn(at, "0123456789."));
}

/* Debian names each version TOOL-N, and its plain TOOL is often an old one. */
static char *find_newest(const char *tool)
{
    g_autofree char *plain = g_find_program_in_path(tool);
    for (unsigned major = NEWEST_SOUGHT; major >= OLDEST; major--) {
        g_autofree char *path = g_find_program_in_path(text_intern("%s-%u", tool, major));
        if (!path)
            continue;
        g_autofree char *version = plain ? version_of(plain, NULL) : NULL;
        const bool plain_is_newer = version && g_ascii_strtoull(version, NULL, 10) > major;
        return plain_is_newer ? g_steal_pointer(&plain) : g_steal_pointer(&path);
    }
    return g_steal_pointer(&plain);
}

static bool list_cpus(llvm_tools *tools, GError **error)
{
    g_autoptr(child) probe = child_new(tools->mca, "-mtriple=" X86_LLVM_TRIPLE, "-mcpu=help", NULL);
    probe->timeout = PATIENCE_SECONDS;
    if (!cache_run_one(probe, error))
        return false;
    g_autoptr(GPtrArray) lines = text_lines(probe->err->str);
    EACH (char, line, lines)
        if (strstr(line, " - Select the "))
            g_ptr_array_add(tools->cpus, g_strndup(g_strchug(line), strcspn(g_strchug(line), " ")));
    return tools->cpus->len > 0 || FAIL(error, STATUS_HOST,
                                        "%s lists no x86 models; it %s. Name another with "
                                        "--llvm-mca.",
                                        tools->mca, child_describe(probe));
}

static char *find_objdump(const char *mca)
{
    g_autofree char *folder = g_path_get_dirname(mca);
    g_autofree char *sibling = g_build_filename(folder, "llvm-objdump", NULL);
    char *newest = find_newest("llvm-objdump");
    return newest ? newest : g_find_program_in_path(sibling);
}

llvm_tools *llvm_find(const char *path, GError **error)
{
    g_autoptr(llvm_tools) tools = g_new0(llvm_tools, 1);
    tools->cpus = strings_new();
    tools->mca = path ? g_strdup(path) : find_newest("llvm-mca");
    tools->version = tools->mca ? version_of(tools->mca, &tools->host) : NULL;
    tools->objdump = tools->version ? find_objdump(tools->mca) : NULL;
    if (!tools->version || g_ascii_strtoull(tools->version, NULL, 10) < OLDEST)
        error_set(error, STATUS_HOST,
                  "%s is missing, broken or older than version %d. Install the package "
                  "llvm-19 or a later one, or name a working llvm-mca with --llvm-mca.",
                  tools->mca ? tools->mca : "llvm-mca", OLDEST);
    else if (!tools->objdump)
        error_set(error, STATUS_HOST, "llvm-objdump is missing. Install the package llvm-19 or a later one.");
    else if (list_cpus(tools, error))
        return g_steal_pointer(&tools);
    return NULL;
}

void llvm_free(llvm_tools *tools)
{
    g_free(tools->mca);
    g_free(tools->objdump);
    g_free(tools->version);
    g_ptr_array_unref(tools->cpus);
    g_free(tools);
}
