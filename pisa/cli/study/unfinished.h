/* The finished workloads of a study that is not, kept in its output folder so that it can go on. One is used
 * again only with the same options, files and CPU. Without -o nothing is kept. */
#pragma once
#include "pisa/cli/study/plan.h"
#include "reports/stored.h"

/* Where that workload's record is kept, or NULL. `host` names the CPU or the partition. Interned. */
const char *unfinished_path(const settings *command, const study_plan *plan, const workload *w,
                            const char *host);

stored_record *unfinished_load(const char *path);
bool unfinished_keep(const char *path, const stored_record *record, GError **error);

/* Adds the paths of all that are kept, for whatever options and files. */
void unfinished_list(const settings *command, GPtrArray *paths);
void unfinished_remove(const settings *command, const GPtrArray *paths);
