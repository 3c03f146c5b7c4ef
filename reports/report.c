#include "reports/report.h"
#include "reports/views/views.h"

char *report_text(const json_t *record, bool colour)
{
    g_autoptr(document) doc = document_new(false);
    view_project(doc, record);
    return render_text(doc, colour);
}
