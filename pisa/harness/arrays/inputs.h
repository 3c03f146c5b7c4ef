/* Seeded inputs. */
#pragma once
#include "pisa/harness/arrays/arena.h"

/* One of the sets that get timed. Its words are uniform, or ordinary numbers. */
void inputs_fill_set(arena *arrays, unsigned set);

/* Round 0 is set 0. Later rounds mix in edge words and the request's constants. */
void inputs_fill(arena *arrays, unsigned round);
