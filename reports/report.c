#include "reports/report.h"
#include "reports/views/views.h"

static document *document_of(const json_t *record, bool full, bool verbose)
{
    document *doc = document_new(full, verbose);
    view_record(doc, record);
    return doc;
}

char *report_text(const json_t *record, bool colour, bool verbose)
{
    g_autoptr(document) doc = document_of(record, false, verbose);
    return render_text(doc, colour);
}

char *report_markdown(const json_t *record, bool verbose)
{
    g_autoptr(document) doc = document_of(record, false, verbose);
    return render_markdown(doc);
}

char *report_html(const json_t *record, bool verbose, GHashTable *charts)
{
    g_autoptr(document) doc = document_of(record, true, verbose);
    unsigned number = 0;
    EACH (block, b, doc->blocks)
        if (charts && b->kind == BLOCK_CHART) {
            g_autofree char *name =
                g_strcanon(g_ascii_strdown(b->text, (gssize)MIN(40, strcspn(b->text, ".,:"))),
                           G_CSET_a_2_z G_CSET_DIGITS, '-');
            g_hash_table_insert(charts, g_strdup_printf("charts/%u-%s.svg", ++number, name),
                                g_strdup(b->note));
        }
    return render_html(doc);
}

char *report_ports(const json_t *record)
{
    g_autoptr(document) doc = document_new(true, true);
    EACH_JSON (result, field(record, "results"))
        view_ports(doc, result);
    return doc->blocks->len ? render_text(doc, false) : NULL;
}
