#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <glib/gstdio.h>
#include <utime.h>

/* An entry starts with a digest of the rest. A tool's has its two streams, each ended by a zero byte, and its
 * file. */
enum { DIGEST_LENGTH = 32 };
#define DIGEST G_CHECKSUM_MD5

static const char *open_folder;

const char *cache_usual_folder(void)
{
    return text_intern("%s/pisa/builds", g_get_user_cache_dir());
}

void cache_open(const char *folder)
{
    open_folder = text_keep(folder);
}

const char *cache_folder(void)
{
    return open_folder;
}

static const char *output_of(const child *tool)
{
    for (unsigned i = tool->argv->len; i-- > 1;)
        if (g_str_equal(tool->argv->pdata[i - 1], "-o"))
            return tool->argv->pdata[i];
    return NULL;
}

GString *cache_get(const char *key)
{
    const char *entry = text_intern("%s/%s", open_folder, key);
    g_autoptr(GString) bytes =
        g_file_test(entry, G_FILE_TEST_IS_REGULAR) ? bytes_load(entry, LIMIT_TOOL_OUTPUT_BYTES, NULL) : NULL;
    if (!bytes || bytes->len <= DIGEST_LENGTH)
        return NULL;
    g_autofree char *digest = g_compute_checksum_for_data(DIGEST, (const guchar *)bytes->str + DIGEST_LENGTH,
                                                          bytes->len - DIGEST_LENGTH);
    if (!g_str_has_prefix(bytes->str, digest))
        return NULL;
    g_utime(entry, NULL);
    return g_string_erase(g_steal_pointer(&bytes), 0, DIGEST_LENGTH);
}

void cache_put(const char *key, const GString *contents)
{
    g_autofree char *digest =
        g_compute_checksum_for_data(DIGEST, (const guchar *)contents->str, contents->len);
    g_autoptr(GString) bytes =
        g_string_append_len(g_string_new(digest), contents->str, (gssize)contents->len);
    file_write_bytes(text_intern("%s/%s", open_folder, key), bytes->str, bytes->len, NULL);
}

static bool fetch(const char *key, child *tool)
{
    g_autoptr(GString) bytes = cache_get(key);
    if (!bytes)
        return false;
    const char *out = bytes->str, *end = bytes->str + bytes->len, *err = out + strlen(out) + 1;
    const char *file = err < end ? err + strlen(err) + 1 : NULL;
    if (!file || file > end ||
        (output_of(tool) && !file_write_bytes(output_of(tool), file, (size_t)(end - file), NULL)))
        return false;
    g_string_assign(tool->out, out);
    g_string_assign(tool->err, err);
    return true;
}

static void keep(const char *key, const child *tool)
{
    g_autoptr(GString) bytes =
        output_of(tool) ? bytes_load(output_of(tool), LIMIT_TOOL_OUTPUT_BYTES, NULL) : g_string_new(NULL);
    if (!bytes)
        return;
    g_string_prepend_len(bytes, tool->err->str, (gssize)strlen(tool->err->str) + 1);
    g_string_prepend_len(bytes, tool->out->str, (gssize)strlen(tool->out->str) + 1);
    cache_put(key, bytes);
}

bool cache_run(GPtrArray *tools, const GPtrArray *keys, GError **error)
{
    g_autoptr(GPtrArray) missed = g_ptr_array_new();
    g_autoptr(GPtrArray) entries = strings_new();
    for (unsigned i = 0; i < tools->len; i++) {
        g_autofree char *entry = open_folder ? g_strdup(keys->pdata[i]) : NULL;
        if (entry && fetch(entry, tools->pdata[i]))
            continue;
        g_ptr_array_add(missed, tools->pdata[i]);
        g_ptr_array_add(entries, g_steal_pointer(&entry));
    }
    if (!child_run_all(missed, 0, error))
        return false;
    for (unsigned i = 0; i < missed->len; i++)
        if (entries->pdata[i] && child_succeeded(missed->pdata[i]))
            keep(entries->pdata[i], missed->pdata[i]);
    return true;
}

void cache_key_add_program(GChecksum *key, const char *name)
{
    g_autoptr(GPtrArray) words = command_words(name);
    EACH (char, word, words) {
        g_autofree char *path = g_find_program_in_path(word);
        GStatBuf status = {0};
        if (path)
            g_stat(path, &status);
        g_checksum_update(
            key,
            (const guchar *)text_intern("%s %ld %ld\n", word, (long)status.st_size, (long)status.st_mtime),
            -1);
    }
}

/* A file counts by its contents, and not by its name. */
static char *key_of(const child *tool, const char *helpers)
{
    g_autoptr(GChecksum) key = g_checksum_new(G_CHECKSUM_SHA1);
    g_autoptr(GPtrArray) programs = strings_split(helpers, " ");
    strings_add(programs, tool->argv->pdata[0]);
    EACH (char, name, programs)
        cache_key_add_program(key, name);
    for (unsigned i = 1; i < tool->argv->len; i++) {
        const char *word = tool->argv->pdata[i] == output_of(tool) ? "" : tool->argv->pdata[i];
        g_autoptr(GString) bytes = g_file_test(word, G_FILE_TEST_IS_REGULAR)
                                       ? bytes_load(word, LIMIT_TOOL_OUTPUT_BYTES, NULL)
                                       : g_string_new(word);
        if (!bytes)
            return NULL;
        g_checksum_update(key, (const guchar *)bytes->str, (gssize)bytes->len + 1);
    }
    return g_strdup(g_checksum_get_string(key));
}

bool cache_run_pure(GPtrArray *tools, const char *helpers, GError **error)
{
    g_autoptr(GPtrArray) keys = strings_new();
    EACH (child, tool, tools)
        g_ptr_array_add(keys, open_folder ? key_of(tool, helpers) : NULL);
    return cache_run(tools, keys, error);
}

bool cache_run_one(child *pure_tool, GError **error)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, pure_tool);
    return cache_run_pure(one, "", error);
}

typedef struct {
    const char *path;
    time_t used;
    size_t bytes;
} kept_entry;

static int newest_first(const void *a, const void *b)
{
    const time_t x = ((const kept_entry *)a)->used, y = ((const kept_entry *)b)->used;
    return (x < y) - (x > y);
}

void cache_trim(size_t bytes)
{
    g_autoptr(GPtrArray) paths = directory_list(open_folder, "");
    g_autoptr(GArray) entries = VALUES_NEW(kept_entry);
    EACH (char, path, paths) {
        GStatBuf status;
        if (g_lstat(path, &status) == 0)
            g_array_append_val(entries, ((kept_entry){path, status.st_mtime, (size_t)status.st_size}));
    }
    g_array_sort(entries, newest_first);
    size_t total = 0;
    EACH_VALUE (kept_entry, entry, entries) {
        total += entry->bytes;
        if (total > bytes)
            g_unlink(entry->path);
    }
}
