#include "reports/comparison.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include <math.h>

typedef struct {
    char separator;
    int name, kernel, size, time; /* columns, or -1 */
    bool logarithm;
    double to_ns;
    char per[32];
    unsigned columns;
} layout;

static GPtrArray *split_fields(const char *line, char separator)
{
    GPtrArray *fields = strings_new();
    g_autoptr(GString) field = g_string_new(NULL);
    bool quoted = false;
    for (const char *at = line;; at++) {
        if (*at == '"' && quoted && at[1] == '"') {
            g_string_append_c(field, *at++);
        } else if (*at == '"') {
            quoted = !quoted;
        } else if (*at && (quoted || *at != separator)) {
            g_string_append_c(field, *at);
        } else {
            g_ptr_array_add(fields, g_strstrip(g_strdup(field->str)));
            g_string_truncate(field, 0);
            if (!*at)
                return fields;
        }
    }
}

/* Of the unit of time among the words, or 0. */
static double nanoseconds_in(const GPtrArray *words)
{
    if (strings_have(words, "ns"))
        return 1;
    if (strings_have(words, "us"))
        return 1e3;
    return strings_have(words, "ms") ? 1e6 : 0;
}

static void read_column(layout *l, int index, const char *title)
{
    g_autofree char *lower = g_ascii_strdown(title, -1);
    g_autofree char *spelt = g_strdup(lower);
    pattern_replace(&spelt, "/", " per ");
    pattern_replace(&spelt, "(?<![a-z])[\\x80-\\xff]++s(?![a-z])", "us"); /* µs has several spellings */
    g_autoptr(GPtrArray) words = strings_split(g_strcanon(spelt, G_CSET_a_2_z G_CSET_DIGITS, ' '), " ");
    const double to_ns = nanoseconds_in(words);
    unsigned per = words->len;
    g_ptr_array_find_with_equal_func(words, "per", g_str_equal, &per);
    if (to_ns > 0 && !*l->per) {
        const char *what = per + 1 < words->len ? words->pdata[per + 1] : "";
        g_strlcpy(l->per, text_among(what, "transform ntt operation") ? "call" : what, sizeof l->per);
        l->time = index;
        l->to_ns = to_ns;
    } else if (strings_have(words, "size") || strings_have(words, "log2") || text_among(lower, "n points")) {
        l->size = index;
        l->logarithm = strings_have(words, "log2");
    } else if (text_among(lower, "name device label platform hardware")) {
        l->name = index;
    } else if (g_str_equal(lower, "kernel")) {
        l->kernel = index;
    }
}

static bool read_header(const char *line, layout *l)
{
    for (const char *separator = ";\t,"; *separator; separator++) {
        *l = (layout){*separator, -1, -1, -1, -1};
        g_autoptr(GPtrArray) titles = split_fields(line, *separator);
        for (unsigned i = 0; i < titles->len; i++)
            read_column(l, (int)i, titles->pdata[i]);
        l->columns = titles->len;
        if (l->size >= 0 && l->time >= 0)
            return true;
    }
    return false;
}

/* A lone mark before three digits may be a decimal point or group thousands. Only the mark that goes with
 * the file's separator is taken as a decimal point there. */
static bool read_number(const char *field, char separator, bool whole, double *value, GError **error)
{
    g_autoptr(GString) text = g_string_new(field);
    const char *spaces[] = {" ", "\u00a0", "\u202f", "'"};
    for (size_t i = 0; i < G_N_ELEMENTS(spaces); i++)
        g_string_replace(text, spaces[i], "", 0);
    const char *dot = strrchr(text->str, '.'), *comma = strrchr(text->str, ',');
    const bool grouped = pattern_matches("^[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*$", text->str);
    const bool lone = grouped && text->len <= 7;
    if (lone && !whole && separator != (dot ? ',' : ';'))
        return FAIL(error, STATUS_INPUT,
                    "'%s' is ambiguous: its mark may be a decimal point or group thousands. Write "
                    "it without grouping, or with another number of decimals.",
                    field);
    char decimal = comma && (!dot || comma > dot) ? ',' : '.';
    if (grouped && (whole || !lone))
        decimal = '\0'; /* every mark groups thousands */
    g_string_replace(text, ".", decimal == '.' ? "." : "", 0);
    g_string_replace(text, ",", decimal == ',' ? "." : "", 0);
    const bool power = whole && g_str_has_prefix(text->str, "2^");
    char *end;
    *value = g_ascii_strtod(text->str + 2 * power, &end);
    *value = power ? exp2(*value) : *value;
    return (!*end && *value > 0 && *value < 1e15 && (!whole || *value == floor(*value))) ||
           FAIL(error, STATUS_INPUT, "'%s' is not a positive %snumber. Correct it.", field,
                whole ? "whole " : "");
}

static const char *field_at(const GPtrArray *fields, int index)
{
    return index >= 0 && (unsigned)index < fields->len ? fields->pdata[index] : "";
}

static bool read_row(const char *path, const GPtrArray *fields, const layout *l, GArray *rows, GError **error)
{
    for (unsigned i = l->columns; i < fields->len; i++)
        if (*field_at(fields, (int)i))
            return FAIL(error, STATUS_INPUT,
                        "more fields than the header has, so a comma is ambiguous. Use decimal "
                        "points, or semicolons between the fields.");
    double size, time;
    if (!read_number(field_at(fields, l->size), l->separator, true, &size, error) ||
        !read_number(field_at(fields, l->time), l->separator, false, &time, error))
        return false;
    g_autofree char *base = g_path_get_basename(path);
    const char *name = field_at(fields, l->name);
    const outside_figure figure = {
        .name = text_keep(*name ? name : base),
        .kernel = text_keep(field_at(fields, l->kernel)),
        .size = l->logarithm ? exp2(size) : size,
        .ns = time * l->to_ns,
        .per = text_keep(l->per),
    };
    g_array_append_val(rows, figure);
    return true;
}

static bool is_blank_or_comment(const char *line)
{
    return *line == '#' || !line[strspn(line, ",;\t \"")];
}

/* The index of the header's line, or the number of lines. Titles may stand above it. */
static unsigned find_header(const GPtrArray *lines, layout *l)
{
    enum { MAX_TITLE_LINES = 100 };
    for (unsigned i = 0; i < lines->len && i <= MAX_TITLE_LINES; i++)
        if (!is_blank_or_comment(lines->pdata[i]) && read_header(lines->pdata[i], l))
            return i;
    return lines->len;
}

GArray *comparison_parse(const char *path, const char *text, GError **error)
{
    g_autoptr(GPtrArray) lines = text_lines(text);
    layout l = {0};
    const unsigned header = find_header(lines, &l);
    if (header < lines->len && !*l.per) {
        g_autoptr(GPtrArray) titles = split_fields(lines->pdata[header], l.separator);
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s:%u: the column '%s' is ambiguous. Name it ns_per_unit or ns_per_call.", path,
                         header + 1, field_at(titles, l.time));
    }
    g_autoptr(GArray) rows = VALUES_NEW(outside_figure);
    for (unsigned i = header + 1; i < lines->len; i++) {
        if (is_blank_or_comment(lines->pdata[i]))
            continue;
        g_autoptr(GPtrArray) fields = split_fields(lines->pdata[i], l.separator);
        if (!read_row(path, fields, &l, rows, error)) {
            g_prefix_error(error, "%s:%u: ", path, i + 1);
            return NULL;
        }
    }
    if (rows->len == 0)
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s: it has no figures under a header like 'name,size,ns_per_call'. Add them; "
                         "the time may also be ns_per_unit.",
                         path);
    return g_steal_pointer(&rows);
}
