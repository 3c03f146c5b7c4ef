#include "reports/document.h"
#include "reports/format.h"
#include "base/support/text.h"

enum { WIDTH = 100, INDENT = 2, MAX_COLUMNS = 64 };

static const char *const STYLES[] = {
    [BLOCK_HEADING] = "1", [BLOCK_ANSWER] = "1", [BLOCK_WARNING] = "33", [BLOCK_FAILURE] = "31"};

static int width_of(const char *text)
{
    return (int)g_utf8_strlen(text, -1);
}

/* Appends words from column `at`, starting further lines at `indent`. */
static void wrap(GString *out, const char *text, int at, int indent)
{
    g_autofree char *clean = format_printable(text, true);
    for (const char *word = clean; *word;) {
        const size_t gap = strspn(word, " "), length = strcspn(word + gap, " \n");
        const int width = (int)gap + (int)g_utf8_strlen(word + gap, (gssize)length);
        if (*word == '\n' || (at > indent && at + width > WIDTH)) {
            g_string_append_printf(out, "\n%*s", indent, "");
            at = indent;
            word += *word == '\n' ? 1 : gap;
            continue;
        }
        g_string_append_len(out, word, (gssize)(gap + length));
        at += width;
        word += gap + length;
    }
}

static void end_line(GString *out)
{
    while (out->len && out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
}

static void render_row(GString *out, const block *table, const row *r, const int *widths)
{
    const int gap = table->dense ? 1 : 3;
    int at = INDENT;
    g_string_append(out, r->marked ? "* " : "  ");
    for (unsigned i = 0; i < MIN(r->cells->len, MAX_COLUMNS); i++) {
        g_autofree char *text = format_printable(((cell *)r->cells->pdata[i])->text, false);
        const int pad = widths[i] - width_of(text);
        if (i < table->align->len && table->align->str[i] == 'r')
            g_string_append_printf(out, "%*s%s%*s", pad, "", text, gap, "");
        else if (i + 1 == r->cells->len && at < WIDTH - 20)
            wrap(out, text, at, at);
        else
            g_string_append_printf(out, "%s%*s", text, pad + gap, "");
        at += widths[i] + gap;
    }
    end_line(out);
}

static void render_table(GString *out, const block *table)
{
    if (table->text) {
        g_string_append(out, "  ");
        wrap(out, table->text, INDENT, INDENT);
        end_line(out);
    }
    int widths[MAX_COLUMNS] = {0};
    EACH (row, r, table->rows)
        for (unsigned i = 0; i < MIN(r->cells->len, MAX_COLUMNS); i++)
            widths[i] = MAX(widths[i], width_of(((cell *)r->cells->pdata[i])->text));
    EACH (row, r, table->rows)
        render_row(out, table, r, widths);
}

static void render_prose(GString *out, const block *b, bool colour)
{
    const char *style = colour && b->kind < G_N_ELEMENTS(STYLES) ? STYLES[b->kind] : NULL;
    const int indent = b->kind == BLOCK_HEADING ? 0 : INDENT;
    g_string_append_printf(out, "%*s", indent, "");
    if (style)
        g_string_append_printf(out, "\033[%sm", style);
    g_autofree char *text = g_strconcat(b->kind == BLOCK_WARNING ? "Warning: " : "", b->text, NULL);
    wrap(out, text, indent, indent);
    if (style)
        g_string_append(out, "\033[0m");
    if (b->note) {
        g_autofree char *note =
            g_strconcat(width_of(b->text) + 3 + width_of(b->note) > WIDTH ? "\n" : "   ", b->note, NULL);
        wrap(out, note, width_of(b->text), 0);
    }
    end_line(out);
}

static void render_code(GString *out, const block *b)
{
    g_autofree char *clean = format_printable(b->text, true);
    g_autoptr(GPtrArray) lines = text_lines(clean);
    EACH (char, line, lines) {
        g_string_append_printf(out, "  %s", line);
        end_line(out);
    }
}

char *render_text(const document *doc, bool colour)
{
    GString *out = g_string_new(NULL);
    block_kind previous = BLOCK_HEADING;
    EACH (block, b, doc->blocks) {
        if (b->kind == BLOCK_CHART || b->kind == BLOCK_COLUMNS)
            continue;
        if (out->len && !((b->kind == BLOCK_TEXT || b->kind == BLOCK_ANSWER) && previous == BLOCK_ANSWER))
            g_string_append_c(out, '\n');
        if (b->kind == BLOCK_TABLE)
            render_table(out, b);
        else if (b->kind == BLOCK_CODE)
            render_code(out, b);
        else
            render_prose(out, b, colour);
        previous = b->kind;
    }
    return g_string_free(out, FALSE);
}
