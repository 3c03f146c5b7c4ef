/* The last three stages of a block of eight, for the arithmetics that store a twiddle for each of its nodes.
 */
#pragma once
#include "../internal.h"

enum { TAIL_NODES = 7 };

/* In the order of the tree, for the block whose first output is its value at `point`. */
static inline void tail_nodes(mod128_t nodes[TAIL_NODES], mod128_t point, const table_source *source)
{
    const mod128_ring *ring = source->ring;
    nodes[3] = point;
    nodes[4] = mod128_times(ring, point, source->roots[FIXED_QUARTER]);
    nodes[5] = mod128_times(ring, point, source->roots[FIXED_EIGHTH]);
    nodes[6] = mod128_times(ring, point, source->roots[FIXED_THREE_EIGHTHS]);
    for (int k = 2; k >= 0; k--) /* a node's twiddle is the square of its left child's */
        nodes[k] = mod128_times(ring, nodes[2 * k + 1], nodes[2 * k + 1]);
}
