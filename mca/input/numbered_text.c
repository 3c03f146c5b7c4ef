#include "mca/input/numbered_text.h"
#include "base/support/text.h"

static void line_clear(void *line)
{
    g_free(((numbered_line *)line)->text);
}

numbered_text *numbered_new(void)
{
    numbered_text *d = VALUES_NEW(numbered_line);
    g_array_set_clear_func(d, line_clear);
    return d;
}

numbered_text *numbered_of_text(const char *text)
{
    numbered_text *d = numbered_new();
    g_autoptr(GPtrArray) lines = text_lines(text);
    EACH (char, line, lines)
        numbered_add(d, d->len + 1, "%s", line);
    return d;
}

void numbered_add(numbered_text *d, unsigned origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const char *at = text, *end;; at = end + 1) {
        end = strchrnul(at, '\n');
        const numbered_line line = {g_strndup(at, (size_t)(end - at)), origin};
        g_array_append_val(d, line);
        if (!*end)
            return;
    }
}

char *numbered_joined(const numbered_text *d)
{
    GString *text = g_string_new(NULL);
    EACH_VALUE (numbered_line, line, d)
        g_string_append_c(g_string_append(text, line->text), '\n');
    return g_string_free(text, FALSE);
}

unsigned numbered_origin(const numbered_text *d, guint64 line)
{
    return line >= 1 && line <= d->len ? g_array_index(d, numbered_line, line - 1).origin : 0;
}
