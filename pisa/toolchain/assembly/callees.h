/* Where a build's calls lead, and what is known of the functions outside it. */
#pragma once
#include "base/binary/image.h"
#include "pisa/toolchain/assembly/unit.h"

/* Fills in the callee of each linked piece. */
void callees_find(const GPtrArray *units, const image *library);

/* Whether the piece calls outside code that may branch on the data that it is given. */
bool callee_has_paths(const piece *p);

/* Whether it calls a function that gives another answer in each run. */
bool callee_is_chance(const piece *p);
