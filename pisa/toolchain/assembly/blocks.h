/* The basic blocks of a build: runs of code that are entered at the top and left at the bottom. */
#pragma once
#include "pisa/toolchain/assembly/unit.h"

/* Amounts of work: of one pass through a block, or summed over a run. */
typedef struct {
    double blocks, instructions, in_sites, calls;
    double calls_with_paths; /* to outside code that may branch on its data */
} work_done;

typedef struct {
    const unit *unit;
    unsigned first, last; /* its pieces, all of which are linked */
    uint64_t address;
    uint64_t hash; /* of its text, without the numbers of local labels */
    work_done work;
} basic_block;

/* An array of basic_block, in the order of the units' text. */
GArray *blocks_find(const GPtrArray *units);

/* The sum, where `counts` has a uint64_t for each block. Nothing if that is NULL. */
work_done blocks_work(const GArray *blocks, const GArray *counts);

static inline const piece *block_piece(const basic_block *block, unsigned index)
{
    return &g_array_index(block->unit->pieces, piece, index);
}

static inline bool blocks_share_function(const basic_block *a, const basic_block *b)
{
    return a->unit == b->unit && block_piece(a, a->first)->function == block_piece(b, b->first)->function;
}

#define EACH_PIECE(p, block)                                                                                 \
    for (const piece *p = block_piece(block, (block)->first); p <= block_piece(block, (block)->last); p++)
