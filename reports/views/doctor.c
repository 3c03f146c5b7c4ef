#include "reports/views/views.h"

void view_doctor(document *doc, const json_t *record)
{
    view_heading(doc, record, "This host", NULL);
    block *facts = table_new(doc, NULL);
    EACH_JSON (finding, get(record, "findings"))
        table_fact(facts, get_text(finding, "name"), "%s", get_text(finding, "found"));
    EACH_JSON (finding, get(record, "findings"))
        if (get(finding, "remedy"))
            say(doc, BLOCK_WARNING, "%s: %s", get_text(finding, "name"), get_text(finding, "remedy"));
}
