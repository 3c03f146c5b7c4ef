/* The timing engine: many short processes, each pinned to the next CPU, in which the contenders take turns.
 */
#pragma once
#include "pisa/engine/trial.h"

/* Fills in each contender's samples. The result gets the clock, and the samples of each that plays a timed
 * part. */
bool trial_time(trial *t, const GPtrArray *contenders, GError **error);
