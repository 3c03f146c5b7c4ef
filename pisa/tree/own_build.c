#include "pisa/tree/own_build.h"
#include "base/support/pattern.h"
#include "pisa/tree/configured.h"
#include "pisa/tree/ledger.h"
#include "pisa/tree/patcher.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/progress.h"
#include "base/support/text.h"
#include <errno.h>
#include <unistd.h>

bool own_build_open(own_build *b, const toolchain *tools, const char *source, GError **error)
{
    g_autofree char *ledger = scratch_path("ledger");
    *b = (own_build){text_keep(source), .ledger = text_keep(ledger)};
    const char *lacking = strings_have(tools->writable, "/") ? NULL : fence_lacks();
    if (lacking)
        return FAIL(
            error, STATUS_HOST,
            "%s: this host cannot keep a program from writing your files, since it lacks %s. Use another "
            "host, or run without a fence by giving --writable /.",
            source, lacking);
    return (b->fence = fence_new(tools->writable, error)) != NULL;
}

static bool copy_tree(own_build *b, const char *option, const char *real, GError **error)
{
    progress("copying %s", b->source);
    b->work = mirror_path(&b->fence->files, real);
    return mirror_copy(&b->fence->files, real, error) ||
           error_add_remedy(error,
                            text_intern("Name a smaller folder with %s, or a clean checkout.", option));
}

/* "g++-12" for "gcc-12". */
static const char *cxx_beside(const char *cc)
{
    static const char *const NAMES[][2] = {{"clang", "clang++"}, {"gcc", "g++"}, {"cc", "c++"}};
    const char *name = strrchr(cc, '/') ? strrchr(cc, '/') + 1 : cc;
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES) && !strstr(name, "++"); i++) {
        const char *at = strstr(name, NAMES[i][0]);
        if (at)
            return text_intern("%.*s%s%s", (int)(at - cc), cc, NAMES[i][1], at + strlen(NAMES[i][0]));
    }
    return cc;
}

/* The compiler's command, for use in any folder. */
static const char *anchored(const char *given, bool cxx)
{
    g_autoptr(GPtrArray) words = command_words(given);
    g_autoptr(GPtrArray) changed = strings_new();
    bool is_program = true; /* the words before the first option name a launcher or the compiler */
    EACH (char, word, words) {
        is_program &= *word != '-';
        const bool is_path = is_program && strchr(word, '/') && !strchr(word, '=');
        g_autofree char *whole = is_path ? g_canonicalize_filename(word, NULL) : g_strdup(word);
        const bool is_launcher = g_str_has_suffix(word, "cache") || g_str_has_suffix(word, "distcc") ||
                                 g_str_has_suffix(word, "icecc");
        strings_add(changed, cxx && is_program && !is_launcher ? cxx_beside(whole) : whole);
    }
    return changed->len == 1 ? text_keep(changed->pdata[0]) : strings_quote(changed);
}

bool own_build_prepare(const own_build *b, const toolchain *tools, const char *real, const GPtrArray *flags,
                       GError **error)
{
    const char *const values[SETTINGS] = {
        [SETTING_CC] = anchored(tools->options->cc, false),
        [SETTING_CXX] = anchored(tools->options->cc, true),
        [SETTING_IS_CLANG] = tools->clang ? "yes" : "",
        [SETTING_ONLY_NOTES] = flags ? "yes" : "",
        [SETTING_PREFIX_MAP] = text_intern("-fdebug-prefix-map=%s=%s", b->work, real),
        [SETTING_CACHE] = tools->cache_identity ? tools->cache_identity : "",
        [SETTING_SCRATCH] = scratch_directory(),
        [SETTING_CACHE_FOLDER] = cache_folder() ? cache_folder() : "",
        [SETTING_ROOT] = b->fence->files.root,
        [SETTING_HEADERS] = tools->headers,
        [SETTING_INCLUDE] = prefix_path("include")};
    g_autoptr(GPtrArray) settings = strings_new();
    for (size_t i = 0; i < SETTINGS; i++)
        strings_add(settings, values[i]);
    if (flags)
        strings_extend(settings, flags);
    if (!fence_take_home(b->fence, error) || !ledger_write(b->ledger, "settings", settings, error) ||
        !ledger_write(b->ledger, DESCRIPTIONS_NOTE, tools->descriptions, error) ||
        !ledger_write(b->ledger, IN_PLACE_NOTE, b->fence->in_place, error))
        return false;
    return (symlink(own_executable(), ledger_path(b->ledger, WRAPPER_FOR_C)) == 0 &&
            symlink(own_executable(), ledger_path(b->ledger, WRAPPER_FOR_CXX)) == 0) ||
           FAIL(error, STATUS_HOST, "%s: cannot make links there: %s. Point TMPDIR elsewhere.", b->ledger,
                g_strerror(errno));
}

/* The wrappers are found through PATH, since builds split CC at any space. What a compiler cache gave back
 * would come without its assembly, so pisa's own cache serves instead. */
bool own_build_start(const own_build *b, child *command, GError **error)
{
    const char *const settings[] = {
        text_intern("PWD=%s", b->work),
        text_intern(LEDGER_VARIABLE "=%s", b->ledger),
        "CC=" WRAPPER_FOR_C,
        "CXX=" WRAPPER_FOR_CXX,
        "CCACHE_DISABLE=1",
        "SCCACHE_RECACHE=1",
        text_intern("PATH=%s:%s", b->ledger, g_getenv("PATH") ? g_getenv("PATH") : "/usr/bin:/bin"),
        NULL};
    command->folder = b->work;
    command->settings = settings;
    command->fence = b->fence;
    const bool ran = child_run(command, error);
    command->settings = NULL;
    return ran;
}

static bool apply_patch(const own_build *b, const char *patch, GError **error)
{
    g_autoptr(child) patcher = patcher_new(patch);
    child_add(patcher, "--strip=1", NULL);
    return own_build_start(b, patcher, error) && patcher_judge(patcher, patch, b->source, error);
}

bool own_build_run(own_build *b, const toolchain *tools, const char *option, const char *source,
                   const char *patch, const char *command, GError **error)
{
    g_autofree char *real = realpath(source, NULL);
    if (!real || !g_file_test(real, G_FILE_TEST_IS_DIR))
        return FAIL(error, STATUS_INPUT, "%s: %s is not a folder. Name the top of the project's tree.",
                    option, source);
    if (!own_build_open(b, tools, source, error) || !copy_tree(b, option, real, error) ||
        !own_build_prepare(b, tools, real, NULL, error) || (patch && !apply_patch(b, patch, error)))
        return false;
    const char *left_out = configured_remove(b->work);
    g_autoptr(child) builder = child_of_shell(command, b->work);
    builder->activity = "building";
    builder->discard_excess = true;
    if (!own_build_start(b, builder, error))
        return false;
    b->stopped = g_array_ref(builder->stopped);
    const bool lacks_header =
        pattern_matches("pisa/\\w+\\.h.{1,3}(No such file|file not found)", builder->out->str);
    const char *remedy = lacks_header
                             ? "It did not find one of pisa's headers. Have it compile with $CC and $CXX, as "
                               "in make CC=\"$CC\", and name a description of your own with --isa"
                             : "Make this command work in a fresh copy of the tree";
    return child_succeeded(builder) ||
           FAIL(error, STATUS_INPUT, "%s: the native build %s.%s%s %s:\n  %s\nIts output ends:\n%s", source,
                child_describe(builder), own_build_explain(b, b->stopped), left_out, remedy, command,
                child_last_lines(builder));
}

void own_build_clear(own_build *b)
{
    g_clear_pointer(&b->fence, fence_free);
    g_clear_pointer(&b->stopped, g_array_unref);
}

const char *own_build_explain(const own_build *b, const GArray *stopped)
{
    if (stopped->len == 0)
        return "";
    const char *last = g_array_index(stopped, stopped_write, stopped->len - 1).path;
    const char *link = folder_link_to(b->work, last), *how = "";
    if (link)
        how = text_intern(" The tree's link %s leads there.", link + strlen(b->work) + 1);
    else if (path_is_within(last, mirror_original(&b->fence->files, b->work)))
        how = " That is in your own tree, and not in the copy. If the tree was configured in place, have "
              "--build "
              "configure it again.";
    return text_intern(" %s%s", gate_explain(stopped), how);
}

const char *own_build_name(const own_build *b, const char *path)
{
    g_autoptr(GString) way = g_string_new(NULL);
    g_autofree char *top = g_strdup(b->work);
    for (; !path_is_within(path, top); *strrchr(top, '/') = '\0')
        g_string_append(way, "../");
    return text_intern("%s%s", way->str, path + strlen(top) + 1);
}
