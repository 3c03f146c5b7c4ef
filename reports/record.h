/* The result record, from which every report is made. docs/record.md describes its keys. */
#pragma once
#include "base/support/json.h"

enum { RECORD_SCHEMA = 1 };

/* What stored.h hides. */
struct stored_record {
    json_t *json;
};

/* Takes over the record. NULL stays NULL. */
struct stored_record *record_store(json_t *record);

char *record_dump(const json_t *record);

/* Refuses a damaged record, or one of a newer schema. Unknown keys, commands and statuses pass. */
json_t *record_parse(const char *path, const char *text, GError **error);
json_t *record_load(const char *path, GError **error); /* a folder means its result.json */
