/* Several projections of one trial, timed together: feature sets, slowed instructions or designs. */
#pragma once
#include "pisa/results/exploration.h"
#include "pisa/studies/session.h"

/* The share of the best variant's gain that a cheaper one must keep to be recommended. */
#define ENOUGH_OF_THE_GAIN 0.9

typedef struct {
    projected_builds builds;
    result *result; /* starts as a copy of the trial's */
    variant_result facts;
    char *fingerprint;
    uint64_t uses; /* of proposed instructions in one call, where the trial does not know them; or 0 */
} variant;

GPtrArray *variant_list_new(void);

/* The trial must have been checked, and the builds made before variants_run. */
variant *variant_add(GPtrArray *variants, const trial *t, projected_builds builds);

/* Audits and times them. One that fails takes no other with it, and identical builds are timed once. */
bool variants_run(trial *t, const build_set *set, const GPtrArray *variants, GError **error);

/* Completes the study, and adds the variants' results to the outcome in their order. */
study variants_conclude(outcome *found, study conclusion, const trial *t, const GPtrArray *variants);
