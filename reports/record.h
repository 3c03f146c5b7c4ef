/* The result record, from which every report is made. docs/record.md describes its keys. */
#pragma once
#include "support/json.h"

enum { RECORD_SCHEMA = 1 };

char *record_dump(const json_t *record);
