/* The cells of a study's record. A column is an object with `features`, and a `sweep` if it is one design. */
#pragma once
#include "reports/format.h"

/* NULL if the workload has no figure there. */
const json_t *study_cell(const json_t *record, const json_t *workload, const json_t *column);

/* "mul + carry", or "latency 4" */
const char *study_column_name(const json_t *column);

/* Of an entry in the summary. */
projection study_mean(const json_t *entry);
