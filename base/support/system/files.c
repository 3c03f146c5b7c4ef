#include "base/support/system/files.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

static char *scratch;

const char *own_executable(void)
{
    static char *path;
    if (!path)
        path = g_file_read_link("/proc/self/exe", NULL);
    return path ? path : "pisa";
}

/* The build folder holds the executable beside share/; a prefix holds it in bin/. */
const char *prefix_path(const char *relative)
{
    g_autofree char *folder = g_path_get_dirname(own_executable()), *above = g_path_get_dirname(folder);
    const bool is_build_folder = g_file_test(text_intern("%s/share/pisa", folder), G_FILE_TEST_IS_DIR);
    g_autofree char *path = g_build_filename(is_build_folder ? folder : above, relative, NULL);
    return text_keep(path);
}

const char *data_path(const char *relative)
{
    return prefix_path(text_intern("share/pisa/%s", relative));
}

char *path_shown(const char *path)
{
    const char *own = data_path("");
    return g_strdup(g_str_has_prefix(path, own) ? path + strlen(own) : path);
}

GPtrArray *directory_list(const char *directory, const char *suffix)
{
    GPtrArray *paths = strings_new();
    g_autoptr(GDir) listing = g_dir_open(directory, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));)
        if (g_str_has_suffix(name, suffix))
            g_ptr_array_add(paths, g_build_filename(directory, name, NULL));
    strings_sort(paths);
    return paths;
}

/* A build may leave folders that even their owner cannot change. */
static void remove_entry(const char *path, dev_t disk)
{
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_dev == disk) {
        if ((status.st_mode & S_IRWXU) != S_IRWXU)
            chmod(path, S_IRWXU);
        g_autoptr(GPtrArray) entries = directory_list(path, "");
        EACH (char, entry, entries)
            remove_entry(entry, disk);
    }
    remove(path);
}

void directory_remove(const char *path)
{
    struct stat status;
    if (lstat(path, &status) == 0)
        remove_entry(path, status.st_dev);
}

bool directory_prepare(const char *path, GError **error)
{
    g_autofree char *probe = g_build_filename(path, ".pisa-XXXXXX", NULL);
    int file = g_mkdir_with_parents(path, 0777) == 0 ? g_mkstemp(probe) : -1;
    if (file < 0 && (errno == ENOSPC || errno == EDQUOT))
        return file_write_failed(path, errno, error);
    if (file < 0)
        return FAIL(error, STATUS_INPUT, "%s: cannot write there: %s. Name a folder that you can write to.",
                    path, g_strerror(errno));
    close(file);
    g_unlink(probe);
    return true;
}

bool file_write_failed(const char *path, int cause, GError **error)
{
    const bool temporary = scratch && path_is_within(path, scratch);
    const exit_status status = temporary ? STATUS_HOST : STATUS_INPUT;
    const char *place = temporary ? g_get_tmp_dir() : path;
    if (cause == EFBIG)
        return FAIL(error, status, "%s: %s for the limit on file size. Raise that with 'ulimit -f'.", place,
                    g_strerror(cause));
    if (cause == ENOSPC || cause == EDQUOT)
        return FAIL(error, status, "%s: %s. Free some space, or %s.", place, g_strerror(cause),
                    temporary ? "point TMPDIR elsewhere" : "name another folder");
    return FAIL(error, status, "%s: cannot be written: %s. Check the folder's rights.", path,
                g_strerror(cause));
}

static bool write_all(int file, const char *bytes, size_t length)
{
    for (ssize_t written; length > 0; bytes += written, length -= (size_t)written)
        if ((written = write(file, bytes, length)) < 0)
            return false;
    return true;
}

/* Gives a new file beside `path` that holds the bytes, or NULL. GLib's function for whole files does not tell
 * a quota or a size limit from other faults. */
static char *write_draft(const char *path, const char *bytes, size_t length, bool durable, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path), *draft = g_strconcat(path, ".XXXXXX", NULL);
    const int file =
        g_mkdir_with_parents(folder, 0777) == 0 ? g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, 0666) : -1;
    int cause = file >= 0 && write_all(file, bytes, length) && (!durable || fsync(file) == 0) ? 0 : errno;
    if (file >= 0 && close(file) != 0)
        cause = errno;
    if (cause == 0)
        return g_steal_pointer(&draft);
    if (file >= 0)
        unlink(draft);
    file_write_failed(path, cause, error);
    return NULL;
}

static bool publish(const char *draft, const char *path, GError **error)
{
    if (rename(draft, path) == 0)
        return true;
    file_write_failed(path, errno, error);
    unlink(draft);
    return false;
}

bool file_write_bytes(const char *path, const char *bytes, size_t length, GError **error)
{
    g_autofree char *draft = write_draft(path, bytes, length, false, error);
    return draft && publish(draft, path, error);
}

bool files_write_together(const char *folder, GHashTable *texts, GError **error)
{
    g_autoptr(GPtrArray) paths = strings_new();
    g_autoptr(GPtrArray) drafts = strings_new();
    bool written = true;
    GHashTableIter each;
    g_hash_table_iter_init(&each, texts);
    for (void *name, *text; written && g_hash_table_iter_next(&each, &name, &text);) {
        char *path = g_build_filename(folder, name, NULL);
        char *draft = write_draft(path, text, strlen(text), path_exists(path), error);
        g_ptr_array_add(paths, path);
        if ((written = draft != NULL))
            g_ptr_array_add(drafts, draft);
    }
    for (unsigned i = 0; i < drafts->len; i++)
        if (written)
            written = publish(drafts->pdata[i], paths->pdata[i], error);
        else
            unlink(drafts->pdata[i]);
    return written;
}

bool file_starts_with(const char *path, const char *bytes, size_t length)
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    g_autofree char *start = g_malloc(length);
    const bool found = fread(start, 1, length, file) == length && memcmp(start, bytes, length) == 0;
    fclose(file);
    return found;
}

bool file_write(const char *path, const char *text, GError **error)
{
    return file_write_bytes(path, text, strlen(text), error);
}

char *path_as_argument(const char *path)
{
    return g_strconcat(*path == '-' || *path == '@' ? "./" : "", path, NULL);
}

bool scratch_open(GError **error)
{
    g_autofree char *given = g_canonicalize_filename(g_get_tmp_dir(), NULL),
                    *parent = path_resolve(given, getpid());
    g_autofree char *path = g_build_filename(parent, "pisa-XXXXXX", NULL);
    if (!g_mkdtemp(path))
        return FAIL(error, STATUS_HOST, "%s: cannot make a temporary folder: %s. Point TMPDIR elsewhere.",
                    parent, g_strerror(errno));
    scratch = g_steal_pointer(&path);
    return true;
}

void scratch_close(void)
{
    if (scratch)
        directory_remove(scratch);
    g_clear_pointer(&scratch, g_free);
}

const char *scratch_directory(void)
{
    return scratch;
}

char *scratch_path(const char *name)
{
    static unsigned serial;
    return g_strdup_printf("%s/%u-%s", scratch, ++serial, name);
}
