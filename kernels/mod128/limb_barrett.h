/* Barrett multiplication on limbs, for any modulus, in the three steps of lanes/vector_loop.h.
 * limb_modulus in internal.h gives the constants. Inputs and outputs lie in [0, q). */
#pragma once
#include "limb_columns.h"

/* With IFMA, a wide modulus has room for all to be scaled by 2^8. The estimate then has eight bits of
 * fraction, which absorb the error of leaving out a column of the estimate and a carry of the product: under
 * 11 units. */
enum { SCALE_BITS = 8 };

typedef struct {
    dword q;
    number mu, minus_q;
    int skip;
    bool twice;
    bool scaled;
} barrett_lanes;

typedef struct {
    number low; /* the product's low columns */
    number top; /* its limbs from `skip` up, and after the second step the quotient's estimate */
} partial_product;

LANE_INLINE bool ring_is_wide(const mod128_ring *ring)
{
    return ring->limbs.skip == LIMBS - 1 && (LIMB_BITS == 52 || !ring->limbs.twice);
}

/* With `wide` a constant, the choice of limbs is one too. */
LANE_INLINE barrett_lanes ring_spread(const mod128_ring *ring, bool wide)
{
    const limb_modulus *m = &ring->limbs;
    return (barrett_lanes){dword_all(ring->barrett.q), number_all(m->mu), number_all(m->minus_q),
                           wide ? LIMBS - 1 : m->skip, !wide && m->twice, wide && LIMB_BITS == 52};
}

LANE_INLINE partial_product barrett_multiply(dword a, dword b, const barrett_lanes *m)
{
    const number y = split_limbs(b, false);
    number x = split_limbs(a, false);
#ifdef LIMBS_IFMA
    if (m->scaled)
        x = (number){{word_shift(a.low, SCALE_BITS), _mm512_shrdi_epi64(a.low, a.high, 52 - SCALE_BITS),
                      word_shift(a.high, SCALE_BITS - 40)}};
#endif
    word columns[2 * LIMBS];
    start_columns(columns, 2 * LIMBS, 0);
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            multiply_into(columns + i + j, x.limb[i], y.limb[j], i + j == 2 * LIMBS - 2);
    }
    partial_product p;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        p.low.limb[i] = columns[i];
    /* With IFMA the lowest column is a single half product, and has no carry. */
    carry_columns(columns, m->scaled ? 2 : LIMB_BITS == 52, 2 * LIMBS - 2);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        p.top.limb[i] = columns[m->skip + i];
    return p;
}

/* Unless it is scaled, the columns left out would add under 2^-24 to the estimate. */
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
    carry_columns(columns, m->scaled ? LIMBS : LIMB_BITS == 52 ? LIMBS - 1 : LIMBS - 2, 2 * LIMBS - 1);
    if (m->scaled)
        columns[LIMBS] &= word_all(UINT64_MAX << SCALE_BITS);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        p.top.limb[i] = columns[LIMBS + i];
    return p;
}

LANE_INLINE dword barrett_finish(partial_product p, const barrett_lanes *m)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; i + j < LIMBS; j++)
            multiply_into(p.low.limb + i + j, p.top.limb[i], m->minus_q.limb[j], i + j == LIMBS - 1);
    }
    dword rest;
#ifdef LIMBS_IFMA
    if (m->scaled) {
        word *c = p.low.limb;
        carry_columns(c, 0, LIMBS - 1);
        rest = (dword){_mm512_shrdi_epi64(word_shift(c[1], 12), c[2], 24 + SCALE_BITS),
                       _mm512_shrdi_epi64(word_shift(c[0], 12), c[1], 12 + SCALE_BITS)};
    } else
#endif
        rest = join_limbs(p.low.limb);
    rest = reduce_once(rest, m->q);
    if (m->twice)
        rest = reduce_once(rest, m->q);
    CHECK_BELOW(rest, m->q);
    return rest;
}
