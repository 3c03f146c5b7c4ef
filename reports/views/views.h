/* A view turns the record of one command into a document. Views trust nothing in a record. */
#pragma once
#include "reports/document.h"
#include "reports/format.h"

void view_project(document *doc, const json_t *record);

void view_validate(document *doc, const json_t *record);
void view_bench(document *doc, const json_t *record);
void view_mca(document *doc, const json_t *record);

/* ---- bench.c ---- */

const json_t *bench_result_near(const json_t *record, const char *kernel, double size);
const json_t *bench_row_named(const json_t *result, const char *label);

/* ---- ports.c: of one result ---- */

void view_ports_summary(document *doc, const json_t *result);  /* one line */
void view_ports_overview(document *doc, const json_t *result); /* one row for each build */
void view_ports(document *doc, const json_t *result);
char *ports_model_name(const json_t *ports);

/* ---- common.c ---- */

/* A heading, with `detail` if given and the host in small print. */
void view_heading(document *doc, const json_t *record, const char *title, const char *detail);

/* Why a result has no figure, if it has none. */
void view_failure(document *doc, const json_t *result);

/* The failures and warnings of all results, then the record's own warnings; each once. */
void view_problems(document *doc, const json_t *record);
