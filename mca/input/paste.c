#include "mca/input/paste.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

/* Compilers write the odd NUL in a comment on their debugging data. Many of them mean UTF-16, or no text. */
static void blank_stray_nuls(char *bytes, size_t length)
{
    enum { ONE_IN = 50 };
    size_t nuls = 0;
    for (size_t i = 0; i < length; i++)
        nuls += bytes[i] == '\0';
    bool in_comment = false;
    for (size_t i = 0; nuls <= length / ONE_IN && i < length; i++) {
        in_comment = bytes[i] == '#' || (in_comment && bytes[i] != '\n');
        if (in_comment && bytes[i] == '\0')
            bytes[i] = ' ';
    }
}

static bool check_length(const char *name, const char *text, GError **error)
{
    size_t pieces = 0; /* with -g a compiler writes several lines for each instruction */
    for (const char *at = text; *at; at++)
        pieces += *at == '\n' || *at == ';' || *at == ':';
    return pieces <= 10 * (size_t)LIMIT_LISTING ||
           FAIL(error, STATUS_INPUT, "%s: more than the limit of %d lines. Cut out the part that matters.",
                name, 10 * LIMIT_LISTING);
}

char *paste_decode(const char *name, const GString *bytes, GError **error)
{
    g_autofree char *copy = g_memdup2(bytes->str, bytes->len + 1);
    blank_stray_nuls(copy, bytes->len);
    char *text = text_decode(name, copy, bytes->len, error);
    if (!text || !check_length(name, text, error)) {
        g_free(text);
        return NULL;
    }
    pattern_replace(&text, "\x1b(\\[[0-9;:?]*+[A-Za-z]|\\(B)", "");
    pattern_replace(&text, "\xc2\xa0|\xe2\x80[\x80-\x8a\xaf]", " ");
    pattern_replace(&text, "\xe2\x80[\x8b-\x8f]|\xef\xbb\xbf", "");
    pattern_replace(&text, "^\\h*+```.*", "");
    return text;
}
