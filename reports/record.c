#include "reports/record.h"

char *record_dump(const json_t *record)
{
    g_autofree char *text = json_dumps(record, JSON_INDENT(1) | JSON_REAL_PRECISION(8));
    return g_strconcat(text, "\n", NULL);
}
