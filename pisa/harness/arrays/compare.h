/* Compares what two subjects gave. */
#pragma once
#include "pisa/harness/subject.h"

/* If `s` disagrees with `truth`, says so in the answer and is false. For kernels, `expected` holds the inputs
 * and the outputs of `truth`, and `found` the outputs of `s`. */
bool subjects_agree(const subject *truth, const arena *expected, const subject *s, const arena *found);
