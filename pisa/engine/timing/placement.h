/* Where a short loop lies among the cache lines can move its time by a tenth. The estimate is for the place
 * that the compiler chose, so both sides are also tried at others, for the band. */
#pragma once
#include "pisa/engine/job.h"

/* Finds the `luck` of each contender that `is_moved`. */
bool placement_try(trial *t, const GPtrArray *contenders, feed_plan feed, GError **error);
