/* The record of a study: workloads by sets of features, with their geometric means. */
#pragma once
#include "reports/stored.h"

/* Makes a record of `pisa explore`'s kind that of one workload. `failure` is why it has no results, or NULL.
 */
void studies_name_workload(stored_record *record, const char *name, const char *failure);

/* The table's columns. The arrays are of double. */
void studies_add_set(stored_record *record, const GPtrArray *features);
void studies_add_sweep(stored_record *record, const char *mnemonic, const GArray *latencies,
                       const GArray *throughputs);

/* Adds the workloads of another record. */
void studies_join(stored_record *record, const stored_record *part);

/* If the record's runs are of different programs, it becomes a study of those. */
void studies_from_runs(stored_record *record);
