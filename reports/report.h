/* One result record in; a report out. */
#pragma once
#include "support/json.h"

char *report_text(const json_t *record, bool colour);

/* The port pressure of every result as text, or NULL if none has any. */
char *report_ports(const json_t *record);
