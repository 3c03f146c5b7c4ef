/* A view turns the record of one command into a document. Views trust nothing in a record. */
#pragma once
#include "reports/document.h"
#include "reports/format.h"

void view_project(document *doc, const json_t *record);

/* ---- common.c ---- */

/* A heading, with `detail` if given and the host in small print. */
void view_heading(document *doc, const json_t *record, const char *title, const char *detail);

/* Why a result has no figure, if it has none. */
void view_failure(document *doc, const json_t *result);

/* The failures and warnings of all results, then the record's own warnings; each once. */
void view_problems(document *doc, const json_t *record);
