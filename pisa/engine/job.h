/* One run of the runner, from pisa's side. */
#pragma once
#include "pisa/engine/trial.h"
#include "base/support/system/child.h"

typedef struct {
    trial *trial; /* NULL for one that runs no kernel */
    runner_request request;
    GPtrArray *libraries; /* the image of each subject */
    char *path;

    child *process;
    bool answered;
    runner_answer answer;
    runner_stage stage;
} job;

job *job_new(trial *t, runner_task task);
job *job_without_trial(runner_task task);
void job_free(job *j);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(job, job_free)

/* Adds a subject, from the build's timed library or its traced one. */
void job_add(job *j, contender c, bool traced);

/* Adds one from another library that was made of its build. */
void job_add_copy(job *j, contender c, image *library, bool replays);

/* Adds a whole program as its own build made it. */
void job_add_native(job *j);

/* Has the runner mix the build's constants into the inputs. */
void job_use_constants(job *j, const build *b);

/* Runs the jobs side by side, and collects what they leave. */
bool jobs_run(job *const *jobs, unsigned count, GError **error);

/* The end of what it wrote to standard error, or NULL. Interned. */
const char *job_last_output(const job *j);

static inline const subject_request *job_subject(const job *j, unsigned index)
{
    return &g_array_index(j->request.subjects, subject_request, index);
}
