/* The pool: a file of prepared sets of inputs. Copying one into the arrays is quicker than preparing the
 * kernel again, and leaves its state where it is in the caches. But that is right only for a kernel whose
 * state neither comes from its inputs nor is changed by a call. */
#pragma once
#include "pisa/harness/subject.h"

/* Tries that on the traced subjects, and answers FEED_RESTORED or FEED_PREPARED. With the first, it writes
 * the pool. A subject whose state does not fit its inputs may well crash or hang here. */
void task_pool(subject *all);

/* Maps the request's pool, and gives the number of its sets. */
unsigned pool_open(arena_shape shape);

/* A set of the open pool, as the inputs of an arena that has no outputs. */
arena pool_set(unsigned set);
