/* Barrett multiplication with IFMA, for any modulus, in the three steps of lanes/vector_loop.h.
 * limb_modulus in internal.h gives the constants. Inputs and outputs lie in [0, q). */
#pragma once
#include "ifma_columns.h"

typedef struct {
    dword q;
    number mu, minus_q;
    int skip;
    bool twice;
} barrett_lanes;

typedef struct {
    number low; /* the product's low columns */
    number top; /* its limbs from `skip` up, and after the second step the quotient's estimate */
} partial_product;

LANE_INLINE bool ring_is_wide(const mod128_ring *ring)
{
    return ring->limbs.skip == LIMBS - 1;
}

/* With `wide` a constant, the choice of limbs is one too. */
LANE_INLINE barrett_lanes ring_spread(const mod128_ring *ring, bool wide)
{
    const limb_modulus *m = &ring->limbs;
    return (barrett_lanes){dword_all(ring->barrett.q), number_all(m->mu), number_all(m->minus_q),
                           wide ? LIMBS - 1 : m->skip, !wide && m->twice};
}

LANE_INLINE partial_product barrett_multiply(dword a, dword b, const barrett_lanes *m)
{
    word columns[2 * LIMBS];
    start_columns(columns, 2 * LIMBS, 0);
    multiply_numbers(columns, split_limbs(a, false), split_limbs(b, false), true);
    partial_product p;
    p.low = number_of_columns(columns);
    carry_columns(columns, 1, 2 * LIMBS - 2);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        p.top.limb[i] = columns[m->skip + i];
    return p;
}

/* The columns left out would add under 2^-24 to the estimate. */
LANE_INLINE partial_product barrett_estimate(partial_product p, const barrett_lanes *m)
{
    word columns[2 * LIMBS];
    start_columns(columns, 2 * LIMBS, 0);
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            if (i + j >= LIMBS - 2)
                multiply_into(columns + i + j, p.top.limb[i], m->mu.limb[j], false);
    }
    carry_columns(columns, LIMBS - 1, 2 * LIMBS - 1);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        p.top.limb[i] = columns[LIMBS + i];
    return p;
}

/* low - quotient * q, modulo 2^156. */
LANE_INLINE number less_multiple(number low, number quotient, const barrett_lanes *m)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; i + j < LIMBS; j++)
            multiply_into(low.limb + i + j, quotient.limb[i], m->minus_q.limb[j], i + j == LIMBS - 1);
    }
    return low;
}

LANE_INLINE dword barrett_finish(partial_product p, const barrett_lanes *m)
{
    dword rest = reduce_once(join_limbs(less_multiple(p.low, p.top, m)), m->q);
    if (m->twice)
        rest = reduce_once(rest, m->q);
    CHECK_BELOW(rest, m->q);
    return rest;
}
