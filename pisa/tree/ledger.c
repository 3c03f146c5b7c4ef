#include "pisa/tree/ledger.h"
#include "base/binary/image.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <errno.h>
#include <unistd.h>

const char *ledger_path(const char *ledger, const char *name)
{
    return text_intern("%s/%s", ledger, name);
}

const char *ledger_reserve(const char *ledger, const char *kind, GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/%s-XXXXXX", ledger, kind);
    const int file = g_mkstemp(path);
    if (file < 0)
        return FAIL_NULL(error, STATUS_HOST, "%s: cannot write there: %s. Check the free space in TMPDIR.",
                         ledger, g_strerror(errno));
    close(file);
    return text_keep(strrchr(path, '/') + 1);
}

bool ledger_write(const char *ledger, const char *name, const GPtrArray *words, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    EACH (char, word, words)
        g_string_append_len(bytes, word, (gssize)strlen(word) + 1);
    return file_write_bytes(ledger_path(ledger, name), bytes->str, bytes->len, error);
}

static GPtrArray *words_of(const char *bytes, size_t length)
{
    GPtrArray *words = strings_new();
    for (size_t at = 0; at < length; at += strnlen(bytes + at, length - at) + 1)
        g_ptr_array_add(words, g_strndup(bytes + at, strnlen(bytes + at, length - at)));
    return words;
}

GPtrArray *ledger_read(const char *ledger, const char *name)
{
    g_autoptr(GString) bytes = bytes_load(ledger_path(ledger, name), LIMIT_TOOL_OUTPUT_BYTES, NULL);
    return bytes && bytes->len > 0 ? words_of(bytes->str, bytes->len) : NULL;
}

bool ledger_write_word(const char *ledger, const char *name, const char *word, GError **error)
{
    return file_write_bytes(ledger_path(ledger, name), word, strlen(word) + 1, error);
}

const char *ledger_read_word(const char *ledger, const char *name)
{
    g_autoptr(GPtrArray) words = ledger_read(ledger, name);
    return words ? text_keep(words->pdata[0]) : NULL;
}

GPtrArray *ledger_list(const char *ledger, const char *prefix)
{
    g_autoptr(GPtrArray) paths = directory_list(ledger, "");
    GPtrArray *names = strings_new();
    EACH (char, path, paths)
        if (g_str_has_prefix(strrchr(path, '/') + 1, prefix))
            strings_add(names, strrchr(path, '/') + 1);
    return names;
}

bool ledger_write_environment(const char *ledger, const char *name, GError **error)
{
    g_autoptr(GPtrArray) settings = strings_new();
    for (char **setting = environ; *setting; setting++)
        strings_add(settings, *setting);
    return ledger_write(ledger, text_intern("%s.environment", name), settings, error);
}

const char *ledger_keep_bytes(const char *ledger, const char *bytes, size_t length, GError **error)
{
    g_autofree char *digest = g_compute_checksum_for_data(G_CHECKSUM_SHA1, (const guchar *)bytes, length);
    const char *name = text_intern("file-%s.o", digest), *path = ledger_path(ledger, name);
    return g_file_test(path, G_FILE_TEST_EXISTS) || file_write_bytes(path, bytes, length, error) ? name
                                                                                                 : NULL;
}

const char *ledger_keep_file(const char *ledger, const char *path, GError **error)
{
    g_autoptr(GString) bytes = bytes_load(path, LIMIT_ELF_BYTES, error);
    return bytes ? ledger_keep_bytes(ledger, bytes->str, bytes->len, error) : NULL;
}

/* Stripping a file, or changing its rpath, leaves its code as it is. */
const char *ledger_name_of_link(const char *path)
{
    const char *digest = image_code_digest(path);
    return digest ? text_intern("link-%s", digest) : NULL;
}

const char *ledger_mark(const char *name)
{
    return text_intern("\n.section " UNITS_SECTION ",\"\",@progbits\n.asciz \"%s\"\n", name);
}

GPtrArray *ledger_units_in(const char *path)
{
    g_autoptr(image) file = image_has_magic(path) ? image_open(path, NULL) : NULL;
    size_t length = 0;
    const char *bytes = file ? image_section_bytes(file, UNITS_SECTION, &length) : NULL;
    return words_of(bytes, bytes ? length : 0);
}
