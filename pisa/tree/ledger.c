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

const char *ledger_mark(const char *section, const char *name)
{
    return text_intern(
        "\n.section .note.GNU-stack,\"\",@progbits\n.section %s,\"\",@progbits\n.asciz \"%s\"\n", section,
        name);
}

GPtrArray *ledger_names_in(const char *path, const char *section)
{
    g_autoptr(image) file = image_has_magic(path) ? image_open(path, NULL) : NULL;
    size_t length = 0;
    const char *bytes = file ? image_section_bytes(file, section, &length) : NULL;
    return words_of(bytes, bytes ? length : 0);
}
