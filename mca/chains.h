/* The longest chain of instructions that wait for each other's registers. */
#pragma once
#include "mca/paths/regions.h"
#include "mca/model/roles.h"

typedef struct {
    double carried;   /* the cycles that each iteration adds to it; 0 if it does not explain the region's */
    GPtrArray *names; /* the mnemonics along it in one iteration; the caller's to free */
} chain;

chain chain_find(const region *r, const region_figures *figures, const model_traits *traits);

/* llvm-mca can lose a loop's chain at a register move that its model eliminates. This gives the cycles of
 * such a chain, if it is longer than the model's iteration; or 0. */
double chain_lost_at_move(const region *r, const region_figures *figures, const model_traits *traits);
