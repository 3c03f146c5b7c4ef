/* One kernel at one size, on its way to a result: described, checked, audited, timed.
 * A step is false only on an error that ends the command. When the kernel is at fault, the step says so in
 * the result, and later steps do nothing. */
#pragma once
#include "pisa/build.h"

/* One function of one build, under the name it has in the result. */
typedef struct {
    char *label;
    const build *build;
    const char *entry;  /* "run", or the kernel's "reference" or "baseline" */
    const char *kernel; /* NULL for the trial's own */
    bool threads;       /* it may use every CPU */
} contender;

GPtrArray *contenders_new(void);
contender *contenders_add(GPtrArray *list, const char *label, const build *b, const char *entry);

typedef struct {
    session *session;
    const build *emulation;
    const char *kernel;
    size_t size;
    double effort;      /* the share of --time to spend on it */
    json_t *result;     /* not yet in the record */
    json_t *fields;     /* the kernel's, as the runner describes them */
    GHashTable *counts; /* build to JSON array: how often each block ran in one call */
} trial;

/* An empty array that frees the trials put in it. */
GPtrArray *trial_list_new(void);

/* Adds a trial for the kernel at each size, or at its own if there are none. */
bool trials_add(GPtrArray *trials, const build *emulation, const char *kernel, const size_t *sizes,
                unsigned count, GError **error);

/* A trial for each chosen kernel of the emulation's program, at each size of --size. */
GPtrArray *trials_new(const build *emulation, GError **error);

bool trial_alive(const trial *t);

/* The reference if there is one, the emulation and these contenders must all agree. */
bool trial_check(trial *t, const GPtrArray *correct, GError **error);

/* Counts each build's blocks. A projected build must also take one path with true results and garbage. */
bool trial_audit(trial *t, const GPtrArray *builds, GError **error);

/* What ran in one call of an audited build. */
block_facts trial_totals(const trial *t, const build *b);

/* The functions that the kernel calls or was seen to run in that build. */
GPtrArray *trial_functions(const trial *t, const build *b);

/* How often the code at each block's address ran in one call, as block_count by address; NULL if unknown. */
GArray *trial_profile(const trial *t, const build *b);

/* Equal for builds in which the kernel's instructions are the same. */
char *trial_fingerprint(const trial *t, const build *b);

/* {mnemonic: sites} in the kernel's code. `runs` is how often they ran in one call, if that is known. */
json_t *trial_sites(const trial *t, const build *b, GPtrArray *intrinsics, double *runs);

/* The timing engine. Fills in `samples`, `ns_per_unit` and `ghz`, by label.
 * Of `baseline` and `other_baseline`, the faster ends up under the first name. */
bool trial_time(trial *t, const GPtrArray *contenders, GError **error);

/* The label of the faster of baseline and own_baseline. */
const char *result_best_baseline(const json_t *result);
