/* Makes a branch go one way, whatever it tests. Its detour is the branch as it was. */
#pragma once
#include "pisa/toolchain/assembly/blocks.h"
#include "pisa/toolchain/rewriting/rewrite.h"

typedef struct {
    const basic_block *block; /* that ends with the branch */
    const char *target;
    bool taken;
    bool flags_die; /* nothing after the branch reads them */
} forced_branch;

/* Any replay before the block's last two pieces must have been added. */
void forcing_add(rewrite *r, const forced_branch *branch);
