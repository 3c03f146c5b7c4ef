/* A copy of a build in which each thread keeps, in its link, the number of the function that it is in.
 * Another thread can then sample that, which needs no signal and no counter. */
#pragma once
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/rewrite.h"

/* The interned names of the functions, by their numbers. Those below FIRST_FUNCTION are NULL. A compiler's
 * clones and cold parts count as the function that they come from. */
GPtrArray *whereabouts_functions(const build *b, GHashTable **numbers);

/* As `numbers` has it. */
unsigned whereabouts_number(GHashTable *numbers, const char *function);

void whereabouts_add(rewrite *r, GHashTable *numbers);
