#include "base/support/text.h"
#include "base/support/limits.h"
#include <errno.h>
#include <stdio.h>
#include <uchardet/uchardet.h>

GString *bytes_load(const char *path, size_t limit, GError **error)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL_NULL(error, STATUS_INPUT, "%s: %s. Check the path.", path, g_strerror(errno));
    g_autoptr(GString) bytes = g_string_new(NULL);
    char buffer[65536];
    for (size_t got; bytes->len <= limit && (got = fread(buffer, 1, sizeof buffer, file)) > 0;)
        g_string_append_len(bytes, buffer, (gssize)got);
    int failure = ferror(file) ? errno : 0;
    fclose(file);
    if (failure)
        error_set(error, STATUS_INPUT, "%s: %s. Name a readable file.", path, g_strerror(failure));
    else if (bytes->len > limit)
        error_set(error, STATUS_INPUT, "%s: larger than the limit of %zu MiB. Split it, or check the path.",
                  path, limit / MIB);
    else
        return g_steal_pointer(&bytes);
    return NULL;
}

/* uchardet guesses. It would take UTF-8 with a few accents for a code page, and UTF-16 without a mark for
 * ASCII, so it is not asked about those. */
static const char *encoding_of(const char *bytes, size_t length)
{
    if (g_utf8_validate_len(bytes, length, NULL))
        return "UTF-8";
    if (length > 1 && !bytes[0] != !bytes[1])
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    uchardet_t detector = uchardet_new();
    uchardet_handle_data(detector, bytes, length);
    uchardet_data_end(detector);
    const char *encoding = text_keep(uchardet_get_charset(detector));
    uchardet_delete(detector);
    return encoding;
}

char *text_decode(const char *name, const char *bytes, size_t length, GError **error)
{
    gsize size = 0;
    g_autofree char *text =
        g_convert(bytes, (gssize)length, "UTF-8", encoding_of(bytes, length), NULL, &size, NULL);
    if (!text || strlen(text) != size)
        return FAIL_NULL(
            error, STATUS_INPUT,
            "%s: not a text file, or too short to tell its encoding. Save it as UTF-8, or check the path.",
            name);
    char *to = text;
    for (const char *from = text + (g_str_has_prefix(text, "\ufeff") ? 3 : 0); *from; from++)
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    *to = '\0';
    return g_steal_pointer(&text);
}

char *text_load(const char *path, size_t limit, GError **error)
{
    g_autoptr(GString) bytes = bytes_load(path, limit, error);
    return bytes ? text_decode(path, bytes->str, bytes->len, error) : NULL;
}

GPtrArray *text_lines(const char *text)
{
    GPtrArray *lines = strings_new();
    while (*text) {
        const char *end = strchrnul(text, '\n');
        g_ptr_array_add(lines, g_strndup(text, (size_t)(end - text)));
        text = *end ? end + 1 : end;
    }
    return lines;
}

size_t text_identifier_length(const char *text)
{
    size_t length = 0;
    while (text[length] == '_' || g_ascii_isalpha(text[length]) || (length && g_ascii_isdigit(text[length])))
        length++;
    return length;
}

bool text_is_identifier(const char *text)
{
    return *text && !text[text_identifier_length(text)];
}

bool text_among(const char *word, const char *words)
{
    size_t length = strlen(word);
    for (const char *at = words; length && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

char *text_c_string(const char *text)
{
    g_autofree char *escaped = g_strescape(text, NULL);
    return g_strdup_printf("\"%s\"", escaped);
}

/* Levenshtein distance, ignoring case, over the first 63 characters. */
static size_t distance(const char *a, const char *b)
{
    size_t row[64], columns = strnlen(b, 63);
    for (size_t j = 0; j <= columns; j++)
        row[j] = j;
    for (size_t i = 0; i < 63 && a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= columns; j++) {
            size_t replace = diagonal + (g_ascii_tolower(a[i]) != g_ascii_tolower(b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(replace, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[columns];
}

const char *text_suggest(const char *wrong, const GPtrArray *names)
{
    g_autoptr(GPtrArray) near = strings_new();
    size_t best = 1 + strlen(wrong) / 3;
    EACH (char, name, names)
        best = MIN(best, distance(wrong, name));
    EACH (char, name, names)
        if (near->len < 4 && (distance(wrong, name) == best || (strlen(wrong) > 2 && strstr(name, wrong))))
            strings_add_once(near, name);
    if (near->len) {
        return text_intern("Did you mean '%s'?", strings_join(near, "' or '"));
    }
    EACH (char, name, names)
        if (near->len < 30)
            strings_add_once(near, name);
    return near->len ? text_intern("Choose from: %s.", strings_join(near, ", "))
                     : "There are none to choose from.";
}

const char *text_keep(const char *text)
{
    static GStringChunk *kept;
    kept = kept ? kept : g_string_chunk_new(1 << 16);
    return text ? g_string_chunk_insert_const(kept, text) : NULL;
}

const char *text_intern_list(const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    return text_keep(text);
}

const char *text_intern(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = text_intern_list(format, arguments);
    va_end(arguments);
    return text;
}

GPtrArray *strings_new(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

GPtrArray *strings_split(const char *text, const char *separators)
{
    GPtrArray *list = strings_new();
    g_auto(GStrv) pieces = g_strsplit_set(text ? text : "", separators, -1);
    for (char **piece = pieces; *piece; piece++)
        if (*g_strstrip(*piece))
            strings_add(list, *piece);
    return list;
}

void strings_add(GPtrArray *list, const char *text)
{
    g_ptr_array_add(list, g_strdup(text));
}

void strings_addf(GPtrArray *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(list, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void strings_add_once(GPtrArray *list, const char *text)
{
    if (!strings_have(list, text))
        strings_add(list, text);
}

void strings_extend(GPtrArray *list, const GPtrArray *more)
{
    EACH (char, text, more)
        strings_add(list, text);
}

GPtrArray *strings_copy(const GPtrArray *list)
{
    GPtrArray *copy = strings_new();
    strings_extend(copy, list);
    return copy;
}

bool strings_have(const GPtrArray *list, const char *text)
{
    EACH (char, item, list)
        if (g_str_equal(item, text))
            return true;
    return false;
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void strings_sort(GPtrArray *list)
{
    g_ptr_array_sort(list, compare_strings);
}

const char *strings_join(const GPtrArray *list, const char *separator)
{
    g_autoptr(GString) joined = g_string_new(NULL);
    for (unsigned i = 0; i < list->len; i++)
        g_string_append_printf(joined, "%s%s", i ? separator : "", (const char *)list->pdata[i]);
    return text_keep(joined->str);
}

const char *strings_in_words(const GPtrArray *list)
{
    g_autoptr(GString) joined = g_string_new(NULL);
    for (unsigned i = 0; i < list->len; i++) {
        if (i > 0)
            g_string_append(joined, i + 1 < list->len ? ", " : " and ");
        g_string_append(joined, list->pdata[i]);
    }
    return text_keep(joined->str);
}

const char *strings_quote(const GPtrArray *words)
{
    static const char plain[] = G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-_=+.,/:^@";
    g_autoptr(GPtrArray) quoted = strings_new();
    EACH (char, word, words)
        g_ptr_array_add(quoted, *word && !word[strspn(word, plain)] ? g_strdup(word) : g_shell_quote(word));
    return strings_join(quoted, " ");
}
