/* Calls of a traced kernel, and the paths that they take through its blocks. */
#pragma once
#include "pisa/harness/subject.h"

void following_start(void);

/* Runs the subject once. The first such call's blocks are counted. */
block_path following_call(subject *s);

static inline bool paths_equal(block_path a, block_path b)
{
    return a.steps == b.steps && a.hash == b.hash;
}
