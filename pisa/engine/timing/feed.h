/* Which inputs the timed calls get. A branch predictor learns inputs that repeat, and a kernel that changes
 * its inputs would be timed on what its last call left. */
#pragma once
#include "pisa/engine/trial.h"

/* How many sets of inputs the audits so far call for; 1 if they need not be fresh. */
unsigned feed_sets(const trial *t);

/* One plan for all the contenders. Any correct one that no audit has seen, such as the kernel's own baseline,
 * is traced first. A trial that was not audited at all gets FEED_SAME. */
bool feed_plan_for(trial *t, const GPtrArray *contenders, feed_plan *plan, GError **error);
