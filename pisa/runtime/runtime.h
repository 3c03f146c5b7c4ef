/* What all parts of the runtime stand on. board.h has its rules. */
#pragma once
#include "pisa/runtime/board.h"

extern shared_board *board;
extern __thread lane *own_lane; /* NULL in a thread that the runtime did not see start */

/* Runs once the cause is on the board, and must not return. Without one the process exits. */
extern void (*runtime_on_stop)(void);
__attribute__((noreturn)) void runtime_stop(stop_cause cause);

/* Zeroed memory, which costs nothing until it is touched. */
void *runtime_map(size_t bytes);
void runtime_unmap(void *memory, size_t bytes);

/* Makes the lane the calling thread's. */
void runtime_enter_lane(lane *l, void (*attach)(build_link *));

/* A probe's handler works between these two, so that threads take turns and a signal's handler is left alone.
 * The first is false unless the code is the subject's run, and not its upkeep or an emulation. */
HOOK_HANDLER bool runtime_begin_probe(void);
HOOK_HANDLER void runtime_end_probe(void);

/* Runs an emulation, which is not followed. */
void runtime_emulate(site_emulator *emulate, unsigned char (*slots)[SLOT_BYTES]);

/* Whether a timed function is running. It is true wherever none is named. */
HOOK_HANDLER bool runtime_is_in_timed_code(void);

/* Whether the last call of one is over. A run on garbage ends there, so nothing later can matter. */
bool runtime_is_past_timed_code(void);
