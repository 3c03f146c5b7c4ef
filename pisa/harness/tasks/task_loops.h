/* Times the loops of emit_loop.h. The one subject's library has `size` of them, named LOOP_NAME and a
 * number from 0. The first is the clock. The answer's `quiet` has the nanoseconds of its fastest round, and
 * then how many of its rounds each other loop takes for one. For the last `by_width` they are the rounds of
 * the second loop, which is of no-ops. */
#pragma once

#define LOOP_NAME "pisa_loop"

/* For a loop beside which the clock was never steady. */
#define LOOP_UNTIMED 1e9

void task_loops(void);
