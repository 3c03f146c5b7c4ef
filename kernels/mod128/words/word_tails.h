/* The last three stages, over words.h. */
#pragma once
#include "../transform/transposes.h"

/* The last three stages of LANES blocks, one in each lane. */
typedef struct {
    word part[TAIL_NODES][LIMBS][PARTS];
} tail;

static void set_tail(void *table, size_t block, mod128_t point, const table_source *source)
{
    mod128_t nodes[TAIL_NODES];
    tail_nodes(nodes, point, source);
    for (int k = 0; k < TAIL_NODES; k++) {
        twiddle w;
        set_twiddle(&w, 0, nodes[k], source);
        for (int i = 0; i < LIMBS * PARTS; i++)
            __builtin_memcpy((uint64_t *)&((tail *)table)[block / LANES].part[k][i / PARTS][i % PARTS] +
                                 block % LANES,
                             &w.part[i / PARTS][i % PARTS], sizeof(uint64_t));
    }
}

/* Number 0 is added to in all three stages. The others meet a multiply after two at most. */
LANE_INLINE void tail_forward(number v[8], const tail *t, const field *f)
{
    UNROLLED
    for (int stage = 0; stage < 3; stage++) {
        const int half = 4 >> stage;
        UNROLLED
        for (int i = 0; i < 8; i++) {
            if (i & half)
                continue;
            const number x = stage == 0 ? settled(v[i], i == 0, f) : v[i];
            const int node = (8 + i) / (2 * half) - 1;
            const number product = shoup(v[i + half].whole, t->part[node][0], t->part[node][1], f);
            v[i] = number_add(x, product);
            v[i + half] = number_sub(x, product);
        }
    }
}
