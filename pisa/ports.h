/* Port pressure for a trial, from the builds that were timed. */
#pragma once
#include "mca/simulate.h"
#include "pisa/projection.h"

/* The session's LLVM tools, found on first use. */
const llvm_tools *ports_tools(session *s, GError **error);

/* Simulates the builds into `result`, and offers their listings to -o under names that start with `stem`. */
bool ports_simulate(session *s, const GPtrArray *builds, const char *stem, json_t *result, GError **error);

/* Sets `ports` in the trial's result, for baseline, proxy and cautious. */
bool ports_of_trial(trial *t, const build_set *set, GError **error);

/* Marks a result that is sound but was not timed. */
void ports_mark_static(trial *t);

/* As ports_of_trial, but trouble with llvm-mca is only a warning. */
bool ports_of_trial_if_possible(trial *t, const build_set *set, GError **error);
