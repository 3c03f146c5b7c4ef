/* A view turns the record of one command into a document. Views trust nothing in a record. */
#pragma once
#include "reports/chart.h"
#include "reports/format.h"

/* The view that suits the record, which may hold several runs. */
void view_record(document *doc, const json_t *record);

/* The view of the record's command. */
void view_command(document *doc, const json_t *record);

void view_explore(document *doc, const json_t *record);
void view_suggest(document *doc, const json_t *record);
void view_study(document *doc, const json_t *record);
void view_doctor(document *doc, const json_t *record);
void view_isa(document *doc, const json_t *record);
void view_sol(document *doc, const json_t *record);
void view_claims(document *doc, const json_t *runs);
void view_project(document *doc, const json_t *record);

void view_validate(document *doc, const json_t *record);
void view_bench(document *doc, const json_t *record);
void view_mca(document *doc, const json_t *record);

/* ---- design_map.c: one study of `pisa explore` ---- */

void view_design_map(document *doc, const json_t *record, const json_t *study);

/* ---- bench.c ---- */

void view_bench_answer(document *doc, const json_t *record);

/* `form` is NULL for a real row. */
const json_t *bench_row(const json_t *result, const char *backend, const char *algorithm, const char *form);
double bench_time(const json_t *result, const json_t *entry);

/* How many times as fast MQX's algorithm would be as a real row. */
projection bench_projection(const json_t *record, const json_t *result, const char *algorithm,
                            const json_t *real);

/* ---- ports.c: of one result ---- */

void view_ports_summary(document *doc, const json_t *result);  /* one line */
void view_ports_overview(document *doc, const json_t *result); /* one row for each build */
void view_ports(document *doc, const json_t *result);
const char *ports_model_name(const json_t *ports);

/* The build that is modelled with the stated hardware; the proxy, in a record without one. */
const char *ports_projected_build(const json_t *result);

/* That build's hottest loop, as this build has it; or NULL. */
const json_t *ports_compared_loop(const json_t *result, const char *build);

/* ---- first_screen.c: of one result ---- */

void view_grounds(document *doc, const json_t *result);
const char *view_confidence(const json_t *result); /* "high", "medium" or "low" */
void view_next_steps(document *doc, const json_t *result);
void view_narrower_mqx(document *doc, const json_t *result);

/* ---- caches.c ---- */

/* "L1", "L2", "L3" or "RAM": where the result's arrays fit. NULL if that is unknown. */
const char *cache_holding(const json_t *record, const json_t *result);

/* "2.40× as fast with its arrays in L1, and 1.10× in L2", for the results of one kernel. */
const char *speedups_by_cache(const json_t *record, const GPtrArray *results);

/* ---- facts.c: of one result ---- */

void view_facts(document *doc, const json_t *result);
const char *view_check(const json_t *result);      /* "65,536 elements agree with the reference" */
const char *view_hardware(const json_t *hardware); /* "multiply unit, latency 5, throughput 2 ..." */
/* Of several results: each once. */
void view_all_assumptions(document *doc, const GPtrArray *results);
void view_assumption(block *facts, const json_t *taken, bool first);
const char *view_values(const json_t *result); /* "replayed, since a result decides a branch at k.c:7" */

/* ---- found_code.c ---- */

void view_sequences(document *doc, const json_t *result);
void view_profile(document *doc, const json_t *profile, bool projected);

/* ---- common.c ---- */

bool result_is_warned(const json_t *result, const char *code);

/* A heading, with `detail` if given and the host in small print. */
void view_heading(document *doc, const json_t *record, const char *title, const char *detail);

/* A table whose columns are `before`, the two of view_speedup_cells, and `after`. */
block *speedup_table_new(document *doc, const json_t *record, const char *before, const char *after);

/* The figure that leads, and the band. */
void view_speedup_cells(block *table, const json_t *record, const json_t *speedup);

/* The failures and warnings of all results, then the record's own warnings; each once. */
void view_problems(document *doc, const json_t *record);

/* The command, tools and flags of the run. */
void view_repeat(document *doc, const json_t *record);

/* A plot of time against size, with the sizes at which the result's arrays fill each cache. */
plot *size_plot_new(const json_t *record, const json_t *result);
