#include "base/support/system/path.h"
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 }; /* as in Linux */

bool path_is_within(const char *path, const char *folder)
{
    const size_t length = g_str_equal(folder, "/") ? 0 : strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || !path[length]);
}

bool path_is_within_any(const char *path, const GPtrArray *folders)
{
    EACH (char, folder, folders)
        if (path_is_within(path, folder))
            return true;
    return false;
}

bool path_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

/* NULL unless it is a link to follow. One in /proc may stand for a pipe or a deleted file, which has no path.
 */
static char *target_of(const char *path, pid_t process)
{
    if (g_str_equal(path, "/proc/self") || g_str_equal(path, "/proc/thread-self"))
        return g_strdup_printf("/proc/%d", process);
    g_autofree char *target = g_file_read_link(path, NULL);
    if (target && path_is_within(path, "/proc") && !(*target == '/' && path_exists(target)))
        return NULL;
    return g_steal_pointer(&target);
}

static void follow(GString *reached, const char *path, pid_t process, unsigned *links_left)
{
    if (*path == '/')
        g_string_truncate(reached, 0);
    g_auto(GStrv) names = g_strsplit(path, "/", -1);
    for (char **each = names; *each; each++) {
        const char *name = *each;
        const size_t folder_length = reached->len;
        if (g_str_equal(name, "..") && reached->len > 0)
            g_string_truncate(reached, (size_t)(strrchr(reached->str, '/') - reached->str));
        if (!*name || g_str_equal(name, ".") || g_str_equal(name, ".."))
            continue;
        g_string_append_printf(reached, "/%s", name);
        g_autofree char *target = *links_left > 0 ? target_of(reached->str, process) : NULL;
        if (target) {
            --*links_left;
            follow(g_string_truncate(reached, folder_length), target, process, links_left);
        }
    }
}

char *path_resolve(const char *path, pid_t process)
{
    GString *reached = g_string_new(NULL);
    unsigned links_left = MOST_LINKS;
    follow(reached, path, process, &links_left);
    if (reached->len == 0)
        g_string_append_c(reached, '/');
    return g_string_free(reached, FALSE);
}

char *path_resolve_folder(const char *path, pid_t process)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *before = g_strndup(path, (size_t)(g_strrstr(path, name) - path));
    g_autofree char *folder = path_resolve(before, process);
    return g_canonicalize_filename(name, folder);
}

char *path_of_working_folder(void)
{
    g_autofree char *spelt = g_get_current_dir();
    return path_resolve(spelt, getpid());
}

char *path_enter(const char *folder, GError **error)
{
    g_autofree char *earlier = path_of_working_folder();
    if (chdir(folder) != 0)
        return FAIL_NULL(error, STATUS_INPUT, "%s: %s. Give pisa the right to enter it.", folder,
                         g_strerror(errno));
    g_setenv("PWD", folder, TRUE);
    return g_steal_pointer(&earlier);
}
