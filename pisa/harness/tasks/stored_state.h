/* What `prepare` left behind, kept so that it can be put back without running that again. To run a proposed
 * instruction, `prepare` has the code patched, and the call after it would find none of that decoded. */
#pragma once
#include "pisa/harness/subject.h"

typedef struct stored_state stored_state;

/* Of a subject that has just been prepared. NULL if it takes more than `room` bytes, or if the state may
 * reach beyond the build's variables and the arrays: as onto the heap. It lasts until the runner ends. */
stored_state *state_store(const subject *s, const arena *arrays, size_t room);

void state_restore(const stored_state *state, subject *s, arena *arrays);
