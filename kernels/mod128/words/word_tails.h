/* The last three stages, over words.h. */
#pragma once
#include "../transform/transposes.h"

/* The last three stages of LANES blocks, one in each lane. */
typedef struct {
    word part[TAIL_NODES][4];
} tail;

static void set_tail(void *table, size_t block, mod128_t point, const table_source *source)
{
    mod128_t nodes[TAIL_NODES];
    tail_nodes(nodes, point, source);
    for (int k = 0; k < TAIL_NODES; k++) {
        twiddle w;
        set_twiddle(&w, 0, nodes[k], source);
        for (int i = 0; i < 4; i++)
            __builtin_memcpy((uint64_t *)&((tail *)table)[block / LANES].part[k][i] + block % LANES,
                             &w.part[i], sizeof w.part[i]);
    }
}

LANE_INLINE void tail_forward(number v[8], const tail *t, const field *f)
{
    UNROLLED
    for (int stage = 0; stage < 3; stage++) {
        const int half = 4 >> stage;
        UNROLLED
        for (int i = 0; i < 8; i++) {
            if (i & half)
                continue;
            const number x = half == 2 ? v[i] : settled(v[i], f);
            const number product = montgomery(v[i + half].whole, t->part[(8 + i) / (2 * half) - 1], f);
            v[i] = number_add(x, product);
            v[i + half] = number_sub(x, product);
        }
    }
}
