#include "reports/report.h"
#include "reports/views/views.h"

char *report_text(const json_t *record, bool colour)
{
    g_autoptr(document) doc = document_new(false);
    (text_is(record, "command", "mca")        ? view_mca
     : text_is(record, "command", "bench")    ? view_bench
     : text_is(record, "command", "validate") ? view_validate
                                              : view_project)(doc, record);
    return render_text(doc, colour);
}

char *report_ports(const json_t *record)
{
    g_autoptr(document) doc = document_new(true);
    EACH_JSON (result, get(record, "results"))
        view_ports(doc, result);
    return doc->blocks->len ? render_text(doc, false) : NULL;
}
