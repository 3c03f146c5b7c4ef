/* Arrays of floats or doubles: filling them, and reading them. */
#pragma once
#include "pisa/harness/arrays/arena.h"

/* How many are in each array. */
size_t numbers_count(const arena_shape *shape);
double numbers_at(const arena *arrays, int array, size_t index);

/* Whether that number of an output array is still the filler. */
bool numbers_unwritten(const arena *arrays, int array, size_t index);

/* Whether nine in ten of the numbers written to that output array are infinite or NaN. */
bool numbers_mostly_lost(const arena *arrays, int array);

/* Ordinary numbers of both signs, from 1/4 to 4 in size. With `edges`, also zeros of both signs, ones, and
 * numbers that equal another or its negative, or are next to that. */
void numbers_fill(arena *arrays, uint64_t seed, bool edges);
