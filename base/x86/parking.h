/* Compilers keep a mask that is carried round a loop in a scalar register, or on the stack. */
#pragma once
#include "base/x86/decode.h"

/* Whether a loop's body, a list of x86_instruction, fetches a mask from where its last round put one. */
bool x86_parks_a_mask(const GPtrArray *body);
