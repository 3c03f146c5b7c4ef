#include "base/support/fence/mirror.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/limits.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

const char *mirror_path(const mirror *m, const char *original)
{
    return text_intern("%s%s", m->root, g_str_equal(original, "/") ? "" : original);
}

const char *mirror_original(const mirror *m, const char *path)
{
    if (!path_is_within(path, m->root))
        return path;
    return path[strlen(m->root)] ? path + strlen(m->root) : "/";
}

static bool is_link_to(const char *path, const char *original)
{
    g_autofree char *target = g_file_read_link(path, NULL);
    return g_strcmp0(target, original) == 0;
}

bool mirror_leaves(const mirror *m, const char *original)
{
    const bool of_the_system = path_is_within(original, "/proc") || path_is_within(original, "/sys") ||
                               (path_is_within(original, "/dev") && !path_is_within(original, "/dev/shm") &&
                                !g_str_equal(original, "/dev"));
    return of_the_system || path_is_within_any(original, m->in_place);
}

/* pisa is not behind the fence, so it changes nothing in a folder that a link leads to. */
static bool is_own_folder(const char *path)
{
    g_autofree char *reached = path_resolve(path, getpid());
    return g_str_equal(reached, path) && g_file_test(path, G_FILE_TEST_IS_DIR);
}

static bool make_link(const char *target, const char *path, GError **error)
{
    return symlink(target, path) == 0 || file_write_failed(path, errno, error);
}

static bool make_folder_of_links(const char *original, const char *path, GError **error)
{
    if (mkdir(path, 0700) != 0)
        return file_write_failed(path, errno, error);
    g_autoptr(GPtrArray) entries = directory_list(original, "");
    EACH (char, entry, entries) {
        g_autofree char *link = g_strconcat(path, strrchr(entry, '/'), NULL);
        if (!make_link(entry, link, error))
            return false;
    }
    return true;
}

bool mirror_make(const mirror *m, GError **error)
{
    return make_folder_of_links("/", m->root, error);
}

/* ---- Putting something in a link's place ---- */

/* Where that is put together, since other processes may be reading through the link. */
static const char *workbench(const mirror *m)
{
    const char *path = text_intern("%s.%d", m->root, getpid());
    directory_remove(path);
    return path;
}

static bool swap_in(const char *made, const char *link, GError **error)
{
    if (renameat2(AT_FDCWD, made, AT_FDCWD, link, RENAME_EXCHANGE) == 0)
        return unlink(made) == 0 || file_write_failed(made, errno, error);
    /* Network file systems cannot exchange. */
    return (unlink(link) == 0 && rename(made, link) == 0) || file_write_failed(link, errno, error);
}

/* `made` takes the place of the root's link at `original`, and of the snapshot's if it has the same one. */
static bool replace_link(const mirror *m, const char *original, const char *made, GError **error)
{
    const char *link = mirror_path(m, original);
    g_autofree char *target = g_file_read_link(link, NULL);
    if (!swap_in(made, link, error))
        return false;
    g_autofree char *kept = m->snapshot ? g_strconcat(m->snapshot, original, NULL) : NULL;
    g_autofree char *folder = kept ? g_path_get_dirname(kept) : NULL;
    if (!kept || !is_own_folder(folder) || !is_link_to(kept, target))
        return true;
    return folder_snapshot(link, made, error) && swap_in(made, kept, error);
}

static bool copy_in(const mirror *m, const char *original, GError **error)
{
    const copy_rules rules = {original, m->root, m->in_place};
    if (!folder_fits(&rules, (folder_size){LIMIT_TREE_BYTES, LIMIT_TREE_ENTRIES}))
        return FAIL(error, STATUS_INPUT, "%s: it is over the limit of %zu MiB or %d files for a copy.",
                    original, LIMIT_TREE_BYTES / MIB, LIMIT_TREE_ENTRIES);
    const char *made = workbench(m);
    const bool done = folder_copy(&rules, made, error) && replace_link(m, original, made, error);
    directory_remove(made);
    return done;
}

/* Its folder is private already. Pipes, sockets and devices stay as links. */
static bool take_entry(const mirror *m, const char *original, bool whole, GError **error)
{
    struct stat status;
    if (!is_link_to(mirror_path(m, original), original) || lstat(original, &status) != 0)
        return true;
    if (S_ISREG(status.st_mode) || (S_ISDIR(status.st_mode) && whole))
        return copy_in(m, original, error);
    const char *made = workbench(m);
    return !S_ISDIR(status.st_mode) ||
           (make_folder_of_links(original, made, error) && replace_link(m, original, made, error));
}

/* A folder that cannot be listed, as /home often cannot, starts with no links. */
static bool add_unlisted(const mirror *m, const char *folder, const char *original, GError **error)
{
    const char *stores[] = {m->root, m->snapshot};
    for (size_t i = 0; i < 2 && stores[i] && access(folder, R_OK) != 0 && path_exists(original); i++) {
        g_autofree char *link = g_strconcat(stores[i], original, NULL), *place = g_path_get_dirname(link);
        if (is_own_folder(place) && !path_exists(link) && !make_link(original, link, error))
            return false;
    }
    return true;
}

static bool take(const mirror *m, const char *original, bool whole, GError **error)
{
    if (g_str_equal(original, "/"))
        return !whole || FAIL(error, STATUS_INPUT, "/: the whole file system cannot be copied.");
    g_autofree char *folder = g_path_get_dirname(original);
    if (!take(m, folder, false, error))
        return false;
    return !is_own_folder(mirror_path(m, folder)) ||
           (add_unlisted(m, folder, original, error) && take_entry(m, original, whole, error));
}

bool mirror_open(const mirror *m, const char *original, GError **error)
{
    return mirror_leaves(m, original) || take(m, original, false, error);
}

/* For a folder that was opened before it is copied. */
static bool take_rest(const mirror *m, const char *original, GError **error)
{
    const char *path = mirror_path(m, original);
    g_autoptr(GPtrArray) entries = is_own_folder(path) ? directory_list(path, "") : strings_new();
    EACH (char, entry, entries) {
        const char *inner = mirror_original(m, entry);
        if (!mirror_leaves(m, inner) &&
            !(is_own_folder(entry) ? take_rest(m, inner, error) : take_entry(m, inner, true, error)))
            return false;
    }
    return true;
}

bool mirror_copy(const mirror *m, const char *original, GError **error)
{
    g_autofree char *reached = path_resolve(mirror_path(m, original), getpid());
    const bool was_opened = path_is_within(reached, m->root);
    return take(m, original, true, error) && (!was_opened || take_rest(m, original, error));
}

/* ---- Following a write ---- */

/* `link` is in one of the root's own folders, and leads out to `original`. */
static bool claim_link(const mirror *m, const char *link, const char *original, GError **error)
{
    if (!mirror_open(m, original, error))
        return false;
    const char *copy = mirror_path(m, original), *made = workbench(m);
    g_autofree char *reached = path_resolve(copy, getpid());
    if (g_str_equal(copy, link) || !g_str_equal(reached, copy))
        return true;
    return make_link(copy, made, error) && replace_link(m, mirror_original(m, link), made, error);
}

bool mirror_claim(const mirror *m, const char *path, bool keeps_last_link, GError **error)
{
    const char *end = path_is_within(path, m->root) ? path + strlen(m->root) : "";
    while (*end) {
        end = strchrnul(end + 1, '/');
        g_autofree char *part = g_strndup(path, (size_t)(end - path));
        g_autofree char *entry = path_resolve_folder(part, getpid()), *reached = path_resolve(part, getpid());
        const bool leaves = path_is_within(entry, m->root) && !path_is_within(reached, m->root);
        if (leaves && (*end || !keeps_last_link) && !claim_link(m, entry, reached, error))
            return false;
    }
    return true;
}
