/* Which registers hold a value that may still be read. It follows jumps and calls through the whole build,
 * and takes code outside that to keep to the calling convention. */
#pragma once
#include "pisa/toolchain/assembly/block_edges.h"

/* An array of register_set: those that are live at the end of each block. `edges` is from block_edges_find.

 * Unless the blocks are `all` that the program has, any function may give any result. */
GArray *liveness_find(const GArray *blocks, const GArray *edges, bool all);

/* Those that are live just before that piece of a block, which may be the one past its last. */
register_set liveness_before(const GArray *blocks, const GArray *live_out, unsigned block, const piece *p);
