/* One result record in; a report out. */
#pragma once
#include "support/json.h"

char *report_text(const json_t *record, bool colour);
