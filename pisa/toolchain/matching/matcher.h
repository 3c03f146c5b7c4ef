/* Finds all the places in some linked code where instructions can replace their sequences. */
#pragma once
#include "pisa/toolchain/matching/match.h"
#include "pisa/toolchain/matching/survey.h"

/* Adds to an array of match, in which none overlaps another, and to one of near_miss, which may be NULL.
 * Longer sequences have the first choice. */
void matcher_run(const survey *code, const GPtrArray *instructions, GArray *matches, GArray *misses);

/* The same for one block. */
void matcher_run_in(const survey *code, unsigned block, const GPtrArray *instructions, GArray *matches);
