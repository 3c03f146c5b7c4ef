/* The audit: would a projected build, with garbage in place of true results, still do the real work? */
#pragma once
#include "pisa/engine/trial.h"

/* Counts each build's blocks, and finds what the results in a projected one steer. If they steer anything, it
 * gets copies that replay them. The result learns which values will be timed, and why. */
bool trial_audit(trial *t, const GPtrArray *builds, GError **error);
