/* The true results that a program replays: a tape for each of its lanes. The process from which the runs are
 * forked keeps the first recording, and compares any later one with that. */
#pragma once
#include "pisa/runtime/board.h"

/* Before the first run. Nothing is mapped later, so all runs find the same addresses free. */
void tapes_reserve(void);

/* Sets the cursor of a new lane. */
void tapes_give(lane *l);

/* After a run: says on the board whether it fitted. */
void tapes_settle(void);
