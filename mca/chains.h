/* The longest chain of instructions that wait for each other's results. */
#pragma once
#include "mca/paths/regions.h"
#include "mca/model/roles.h"

typedef struct {
    double carried;   /* the cycles that each iteration adds to it; 0 if it does not explain the region's */
    GPtrArray *names; /* the mnemonics along it in one iteration; the caller's to free */
} chain;

chain chain_find(const region *r, const region_figures *figures, const model_traits *traits);

/* A loop's chain from one iteration to the next. llvm-mca follows none through memory, can lose one at a move
 * that its model eliminates, and knows no stated latency. */
typedef struct {
    double cycles;
    bool is_longer; /* clearly, than the model's iteration */
    bool through_move, through_memory, through_stated;
} carried_chain;

carried_chain chain_carried(const region *r, const region_figures *figures, const model_traits *traits);
