/* One run of the runner, from pisa's side. */
#pragma once
#include "pisa/runner/protocol.h"
#include "pisa/trial.h"

typedef struct {
    trial *trial;
    json_t *request;
    json_t *answer; /* NULL if the runner died or refused */
    runner_stage stage;
    child *process;
    char *path;
} job;

job *job_new(trial *t, const char *task);
void job_free(job *j);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(job, job_free)

/* Adds a subject, from the build's timed library or its traced one. */
void job_add(job *j, const contender *c, bool traced);

/* Runs the jobs side by side, and collects what they leave. */
bool jobs_run(job *const *jobs, unsigned count, GError **error);

/* Whether it answered without a mismatch. If not, its trial's result says why. */
bool job_accept(const job *j);
