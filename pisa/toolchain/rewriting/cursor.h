/* Where the cursor of replay's tape is kept. In memory it would add a slow chain to every short loop, but the
 * compiler has left no register for it. So each function lends it one that the loops around its sites do not
 * use, and takes that back on the way out of them. Elsewhere each replay loads it into a free or borrowed
 * register, and the last in its block stores it again. */
#pragma once
#include "pisa/toolchain/assembly/block_edges.h"

/* What the plan rests on, for one block. */
typedef struct {
    double runs;
    unsigned replays; /* its places of replay */
    unsigned borrows; /* those of them at which no register is free */
} block_load;

typedef struct {
    int held; /* the register that has the cursor throughout the block, or X86_NO_REGISTER */
    double use[X86_FIRST_VECTOR]; /* how much its function uses each register */
} cursor_place;

/* The arrays are by block: of basic_block, block_edges and block_load. Gives one of cursor_place, and how
 * often the cursor will go to memory and back. */
GArray *cursor_plan(const GArray *blocks, const GArray *flow, const GArray *loads, double *round_trips);

/* The register that is best borrowed there, other than those to avoid. */
int cursor_borrow(const cursor_place *place, register_set avoid);

/* The general registers that the block overwrites, from that piece on, before it reads them. */
register_set cursor_free_registers(const basic_block *block, const piece *from);
