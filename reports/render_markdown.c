#include "reports/document.h"
#include "reports/format.h"
#include "base/support/text.h"

/* On one line, with everything escaped that could start markup. An underscore inside a word cannot. */
static void append_text(GString *out, const char *text)
{
    g_autofree char *clean = g_strstrip(format_printable(text, false));
    const char *past_number = clean + strspn(clean, G_CSET_DIGITS);
    for (const char *at = clean; *at; at++) {
        const bool inner = at > clean && g_ascii_isalnum(at[-1]) && g_ascii_isalnum(at[1]);
        const bool starts_list = at == past_number && strchr(at == clean ? "+-" : ".)", *at) && at[1] == ' ';
        if (strchr("<>&", *at))
            g_string_append(out, *at == '<' ? "&lt;" : *at == '>' ? "&gt;" : "&amp;");
        else
            g_string_append_printf(
                out, "%s%c", strchr("\\`*[]|#~$", *at) || (*at == '_' && !inner) || starts_list ? "\\" : "",
                *at);
    }
}

static void paragraph(GString *out, const char *before, const char *text, const char *after)
{
    g_string_append(out, before);
    append_text(out, text);
    g_string_append_printf(out, "%s\n\n", after);
}

static void render_table(GString *out, const block *table)
{
    if (table->text)
        paragraph(out, "", table->text, "");
    EACH (row, r, table->rows) {
        g_string_append(out, table->header ? "| " : "- ");
        for (unsigned i = 0; i < r->cells->len; i++) {
            const bool last = i + 1 == r->cells->len;
            g_string_append(out, r->marked && last ? "\\* " : "");
            append_text(out, ((cell *)r->cells->pdata[i])->text);
            g_string_append(out, table->header ? last ? " |" : " | " : last ? "" : ": ");
        }
        g_string_append_c(out, '\n');
        for (size_t i = 0; table->header && r == table->rows->pdata[0] && i < table->align->len; i++)
            g_string_append_printf(out, "%s%s", table->align->str[i] == 'r' ? "|--:" : "|---",
                                   i + 1 == table->align->len ? "|\n" : "");
    }
    g_string_append_c(out, '\n');
}

/* Indented, so that no text in it can close it; the comment ends any list before it. */
static void render_code(GString *out, const block *b)
{
    g_autofree char *clean = format_printable(b->text, true);
    g_autoptr(GPtrArray) lines = text_lines(clean);
    g_string_append(out, "[//]: #\n\n");
    EACH (char, line, lines)
        g_string_append_printf(out, "    %s\n", line);
    g_string_append_c(out, '\n');
}

char *render_markdown(const document *doc)
{
    GString *out = g_string_new(NULL);
    EACH (block, b, doc->blocks)
        if (b->kind == BLOCK_HEADING) {
            paragraph(out, out->len ? "## " : "# ", b->text, "");
            if (b->note)
                paragraph(out, "", b->note, "");
        } else if (b->kind == BLOCK_TABLE) {
            render_table(out, b);
        } else if (b->kind == BLOCK_CODE) {
            render_code(out, b);
        } else if (b->kind == BLOCK_ANSWER) {
            paragraph(out, "**", b->text, "**");
        } else if (b->kind != BLOCK_CHART && b->kind != BLOCK_COLUMNS) {
            paragraph(out,
                      b->kind == BLOCK_TEXT      ? ""
                      : b->kind == BLOCK_WARNING ? "> Warning: "
                                                 : "> ",
                      b->text, "");
        }
    return g_string_free(out, FALSE);
}
