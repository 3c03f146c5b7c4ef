/* The result record, from which every report is made. docs/record.md describes its keys. */
#pragma once
#include "base/support/json.h"
#include "base/support/warnings.h"

enum { RECORD_SCHEMA = 1 };

/* What stored.h hides. */
struct stored_record {
    json_t *json;
};

/* Takes over the record. NULL stays NULL. */
struct stored_record *record_store(json_t *record);

char *record_dump(const json_t *record);

/* To a record or a result. Those that would read alike are added once. */
void record_add_warnings(json_t *owner, const GArray *warnings);

/* What a result's `builds` says of one. */
typedef struct {
    bool projected;
    bool scales; /* `pisa sol` may scale its time to a whole machine */
    bool all_threads;
} build_traits;

void record_describe_build(json_t *result, const char *name, build_traits traits);

/* Refuses a damaged record, or one of a newer schema. Unknown keys, commands and statuses pass. */
json_t *record_parse(const char *path, const char *text, GError **error);
