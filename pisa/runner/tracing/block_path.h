/* The path that a traced subject takes through its blocks. */
#pragma once
#include "pisa/runner/subject.h"

typedef struct {
    uint64_t steps, hash;
} block_path;

/* Sets the hooks of steps and sites. */
void path_start(void);

/* Runs the subject once. The first such call's blocks are counted. */
block_path path_follow(subject *s);

bool path_equals(block_path a, block_path b);
bool path_left_thread(void);

/* For a probe's handler: whether the code that it interrupts is the subject's run, and not its upkeep or an
 * emulation; and that a block starts there. */
bool path_is_followed(void);
void path_enter_block(int32_t block);

/* Puts the counts in the answer. */
void path_finish(void);
