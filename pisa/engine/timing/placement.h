/* Where a short loop lies among the cache lines can move its time by a tenth. So each build is tried at
 * several places, and timed at its best. */
#pragma once
#include "pisa/engine/job.h"
#include "pisa/toolchain/link.h"

/* One library that is timed for a contender. */
typedef struct {
    contender *contender;
    link_kind kind;
    image *library;
    GArray *samples;
} timed_copy;

/* An array of timed_copy, as the compiler placed them. The contenders must have their lists of samples. */
GArray *copies_of(const trial *t, const GPtrArray *contenders);
void copy_enter(job *j, const timed_copy *copy);

/* Gives each copy its best library, and each contender its `luck`. New libraries go into `owner`. */
bool copies_place(trial *t, GArray *copies, feed_plan feed, GPtrArray *owner, GError **error);
