/* Runs pisa's own command on a cluster. */
#pragma once
#include "base/support/system/child.h"
#include "pisa/cli/commands.h"

bool slurm_check(const GPtrArray *partitions, GError **error);

/* The same command on a whole node. `choice` takes the place of any option of its name, or is NULL. */
child *slurm_job(const settings *options, const char *partition, const char *choice);

/* Runs them all at once. */
bool slurm_wait(GPtrArray *jobs, GError **error);

/* NULL if the job gave none. Either way it sets the status that the job earns. */
stored_record *slurm_record(const child *job, exit_status *status);
const char *slurm_failure(const child *job);

/* Runs the command on each partition of --slurm, and gathers the records into one. */
command slurm_run;
