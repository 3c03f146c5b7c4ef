/* `pisa bench`: the bundled kernels on every back end. Each table is one timing run, with a contender a row.
 */
#pragma once
#include "pisa/results/bench_table.h"
#include "pisa/studies/session.h"

/* Fills an array of bench_table. */
bool study_bench(session *s, GArray *tables, GError **error);
