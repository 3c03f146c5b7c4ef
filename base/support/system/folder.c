#include "base/support/system/folder.h"
#include "base/support/system/files.h"
#include "base/support/system/interrupt.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

static bool stays_in_place(const copy_rules *rules, const char *path)
{
    return rules->in_place && strings_have(rules->in_place, path) && !g_str_equal(path, rules->from);
}

static char *same_name_in(const char *folder, const char *path)
{
    return g_strconcat(folder, strrchr(path, '/'), NULL);
}

static bool take_size(const copy_rules *rules, const char *path, folder_size *left)
{
    struct stat status;
    if (lstat(path, &status) != 0 || stays_in_place(rules, path))
        return true;
    const size_t bytes = S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    if (left->entries == 0 || bytes > left->bytes)
        return false;
    *left = (folder_size){left->bytes - bytes, left->entries - 1};
    g_autoptr(GPtrArray) entries = S_ISDIR(status.st_mode) ? directory_list(path, "") : strings_new();
    EACH (char, entry, entries)
        if (!take_size(rules, entry, left))
            return false;
    return true;
}

bool folder_fits(const copy_rules *rules, folder_size allowance)
{
    return take_size(rules, rules->from, &allowance);
}

static bool cannot_read(const char *path, GError **error)
{
    return FAIL(error, STATUS_INPUT, "%s: cannot be copied: %s. Check its rights.", path, g_strerror(errno));
}

static bool send_all(int in, int out)
{
    ssize_t sent = 1;
    while (sent > 0 && !interrupt_caught())
        sent = sendfile(out, in, NULL, 1 << 24);
    return sent >= 0;
}

static bool copy_file(const char *from, const char *to, const struct stat *status, GError **error)
{
    const int in = open(from, O_RDONLY | O_CLOEXEC);
    if (in < 0 && errno != EACCES)
        return cannot_read(from, error);
    const int out = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    const mode_t mode = in >= 0 ? (status->st_mode & 0777) | S_IRUSR : access(from, W_OK) == 0 ? S_IWUSR : 0;
    const struct timespec times[] = {status->st_atim, status->st_mtim};
    const bool copied = (out >= 0 && (in >= 0 ? send_all(in, out) : ftruncate(out, status->st_size) == 0) &&
                         fchmod(out, mode) == 0 && futimens(out, times) == 0) ||
                        file_write_failed(to, errno, error);
    if (in >= 0)
        close(in);
    if (out >= 0)
        close(out);
    return copied && interrupt_check(error);
}

/* A link may come back into the folder by its absolute path, or by another name for it. */
static bool copy_link(const copy_rules *rules, const char *from, const char *to, GError **error)
{
    g_autofree char *target = g_file_read_link(from, NULL), *parent = g_path_get_dirname(from);
    if (!target)
        return cannot_read(from, error);
    const char *made = target;
    if (rules->root) {
        g_autofree char *spelt = g_canonicalize_filename(target, parent),
                        *reached = path_resolve(from, getpid());
        if (path_is_within(spelt, rules->from))
            made = *target == '/' ? text_intern("%s%s", rules->root, spelt) : target;
        else if (path_is_within(reached, rules->from))
            made = text_intern("%s%s", rules->root, reached);
    }
    return symlink(made, to) == 0 || file_write_failed(to, errno, error);
}

static bool copy_entry(const copy_rules *rules, const char *from, const char *to, GError **error)
{
    struct stat status;
    if (stays_in_place(rules, from))
        return symlink(from, to) == 0 || file_write_failed(to, errno, error);
    if (lstat(from, &status) != 0)
        return errno == ENOENT || cannot_read(from, error);
    if (S_ISREG(status.st_mode))
        return copy_file(from, to, &status, error);
    if (S_ISLNK(status.st_mode))
        return copy_link(rules, from, to, error);
    if (!S_ISDIR(status.st_mode))
        return true;
    if (access(from, X_OK) == 0 && access(from, R_OK) != 0) /* a program could open what cannot be listed */
        return cannot_read(from, error);
    if (mkdir(to, (status.st_mode & 0777) | S_IRWXU) != 0)
        return file_write_failed(to, errno, error);
    g_autoptr(GPtrArray) entries = directory_list(from, "");
    EACH (char, entry, entries) {
        g_autofree char *copy = same_name_in(to, entry);
        if (!copy_entry(rules, entry, copy, error))
            return false;
    }
    return true;
}

bool folder_copy(const copy_rules *rules, const char *to, GError **error)
{
    return copy_entry(rules, rules->from, to, error);
}

bool folder_snapshot(const char *from, const char *to, GError **error)
{
    return folder_copy(&(copy_rules){from}, to, error);
}

/* Writing a file sets its time to the present, and a copy has that of its original. */
static bool is_unchanged(const char *path, const struct stat *now, const char *snapshot)
{
    struct stat then;
    if (lstat(snapshot, &then) != 0 || (then.st_mode & S_IFMT) != (now->st_mode & S_IFMT))
        return false;
    if (S_ISLNK(now->st_mode)) {
        g_autofree char *one = g_file_read_link(path, NULL), *other = g_file_read_link(snapshot, NULL);
        return g_strcmp0(one, other) == 0;
    }
    return S_ISDIR(now->st_mode) ||
           (then.st_size == now->st_size && then.st_mode == now->st_mode &&
            then.st_mtim.tv_sec == now->st_mtim.tv_sec && then.st_mtim.tv_nsec == now->st_mtim.tv_nsec);
}

bool folder_restore(const char *snapshot, const char *work, GError **error)
{
    struct stat now;
    if (lstat(work, &now) != 0 || !is_unchanged(work, &now, snapshot)) {
        directory_remove(work);
        return folder_snapshot(snapshot, work, error);
    }
    if (!S_ISDIR(now.st_mode))
        return true;
    g_autoptr(GPtrArray) present = directory_list(work, "");
    g_autoptr(GPtrArray) wanted = directory_list(snapshot, "");
    EACH (char, entry, present) {
        g_autofree char *kept = same_name_in(snapshot, entry);
        if (lstat(kept, &now) != 0)
            directory_remove(entry);
    }
    EACH (char, entry, wanted) {
        g_autofree char *copy = same_name_in(work, entry);
        if (!folder_restore(entry, copy, error))
            return false;
    }
    return true;
}

GPtrArray *folder_files(const char *folder, const char *snapshot)
{
    GPtrArray *files = strings_new();
    g_autoptr(GPtrArray) entries = directory_list(folder, "");
    EACH (char, entry, entries) {
        struct stat now;
        g_autofree char *kept = snapshot ? same_name_in(snapshot, entry) : NULL;
        if (lstat(entry, &now) != 0)
            continue;
        if (S_ISDIR(now.st_mode))
            g_ptr_array_extend_and_steal(files, folder_files(entry, kept));
        else if (S_ISREG(now.st_mode) && !(kept && is_unchanged(entry, &now, kept)))
            strings_add(files, entry);
    }
    return files;
}

const char *folder_link_to(const char *folder, const char *path)
{
    g_autoptr(GPtrArray) entries = directory_list(folder, "");
    EACH (char, entry, entries) {
        g_autofree char *reached =
            g_file_test(entry, G_FILE_TEST_IS_SYMLINK) ? path_resolve(entry, getpid()) : NULL;
        if (reached && path_is_within(path, reached))
            return text_keep(entry);
        const char *found = reached ? NULL : folder_link_to(entry, path);
        if (found)
            return found;
    }
    return NULL;
}
