/* How control passes between a build's blocks. */
#pragma once
#include "pisa/toolchain/assembly/blocks.h"

enum { NO_BLOCK = -1 };

typedef struct {
    int next, target; /* the blocks that it falls into and jumps to */
    register_set uses;

    /* Every way into it and out of it is one that pisa can put code on, and it runs no code but its own. */
    bool enclosed;
} block_edges;

/* An array of block_edges, by block. */
GArray *block_edges_find(const GPtrArray *units, const GArray *blocks);

/* Of the site that the piece is in. A stand-in need not touch them all, but its detour does. */
register_set block_site_operands(const unit *u, const piece *p);
