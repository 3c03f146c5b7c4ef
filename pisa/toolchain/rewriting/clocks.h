/* The clocks in the functions that --function names, and in the copies of them that a compiler has
 * specialised. */
#pragma once
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/rewrite.h"

/* For a build that has been compiled. */
bool clocks_check_names(const build *b, GError **error);

/* This must be the first addition to the unit. */
void clocks_add(rewrite *r, const GPtrArray *functions);
