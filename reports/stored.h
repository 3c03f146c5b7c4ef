/* A finished record, for code that only passes it on. Its contents are for the rest of this folder. */
#pragma once
#include "base/support/error.h"

typedef struct stored_record stored_record;

/* Both refuse a damaged record, or one of a newer schema, and migrate an older one. A folder means its
 * result.json. */
stored_record *stored_load(const char *path, GError **error);
stored_record *stored_parse(const char *name, const char *text, GError **error);
void stored_free(stored_record *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(stored_record, stored_free)

typedef enum {
    FORMAT_TEXT,
    FORMAT_COLOURED_TEXT,
    FORMAT_CSV,
    FORMAT_MARKDOWN,
    FORMAT_HTML,
    FORMAT_JSON
} report_format;

/* So that pisa can open it again: a record over the limit loses its listings. False if that is not enough. */
bool stored_fit(stored_record *record);

char *stored_render(const stored_record *record, report_format format, bool verbose);

/* Adds the reports of a results folder to a table from name to text: the page, its charts, and the
 * port pressure. */
void stored_files(const stored_record *record, bool verbose, GHashTable *files);

/* ---- Several runs in one record, to be shown side by side ---- */

/* Either way the record is then one of runs, even if none follows. With `paper`, the paper's claims lead. */
void stored_begin_comparison(stored_record *record, bool paper);
void stored_begin_partitions(stored_record *record);

void stored_add_run(stored_record *record, const char *label, const stored_record *run);

/* The same, and its results also join the record's own, marked with the partition. */
void stored_add_partition(stored_record *record, const char *asked, const stored_record *run);

void stored_add_failure(stored_record *record, const char *label, const char *message);
