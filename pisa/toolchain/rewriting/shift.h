/* Moves a unit's code against the cache lines. */
#pragma once
#include "pisa/toolchain/rewriting/rewrite.h"

/* Each function or loop that the compiler has aligned starts that many bytes later. */
void shift_add(rewrite *r, unsigned bytes);
