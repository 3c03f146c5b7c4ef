/* Products modulo any q in doubles, in the three steps of lanes/vector_loop.h. Inputs and outputs lie in [0,
 * q).
 *
 * The two top limbs of a product are multiplied by what they are worth. If q is wide, the quotient then has
 * one limb. A narrow q is scaled up to 124 bits, and with it one factor and the result. */
#pragma once
#include "double_twiddles.h"

typedef struct {
    dword q;
    field scaled;
    const twiddle *fold;
    unsigned scale;
} barrett_lanes;

typedef struct {
    number low, top; /* the factors; after the second step, `top` is the remainder */
} partial_product;

LANE_INLINE bool ring_is_wide(const mod128_ring *ring)
{
    return ring->doubles.scale == 0;
}

LANE_INLINE barrett_lanes ring_spread(const mod128_ring *ring, bool wide)
{
    const unsigned scale = wide ? 0 : ring->doubles.scale;
    return (barrett_lanes){dword_all(ring->barrett.q),
                           field_for(&ring->doubles.scaled, ring->barrett.q << scale), &ring->doubles.fold,
                           scale};
}

LANE_INLINE dword scaled_up(dword a, unsigned scale)
{
    return scale == 0   ? a
           : scale < 64 ? (dword){word_funnel(a.high, a.low, 64 - scale), word_shift(a.low, (int)scale)}
                        : (dword){word_shift(a.low, (int)scale - 64), word_all(0)};
}

LANE_INLINE dword scaled_down(dword a, unsigned scale)
{
    return scale == 0   ? a
           : scale < 64 ? (dword){word_shift(a.high, -(int)scale), word_funnel(a.high, a.low, scale)}
                        : (dword){word_all(0), word_shift(a.high, 64 - (int)scale)};
}

LANE_INLINE partial_product barrett_multiply(dword a, dword b, const barrett_lanes *m)
{
    return (partial_product){number_from(scaled_up(a, m->scale)), number_from(b)};
}

/* The quotient is under 2^48, and its estimate errs by under 3/4. */
LANE_INLINE partial_product barrett_estimate(partial_product p, const barrett_lanes *m)
{
    const number x = p.low, y = p.top;
    column fourth = column_of(x.limb[1], y.limb[2], false);
    column_add(&fourth, x.limb[2], y.limb[1]);
    const column fifth = product_column(x, y, 4);
    const real top[2] = {with_carry(fifth.low, fourth), with_carry(real_all(-WHOLE), fifth)};
    column c[LIMBS];
    UNROLLED
    for (int k = LIMBS - 1; k >= 0; k--)
        c[k] = product_column(x, y, k);
    c[2].high = real_fma(fourth.low, real_all(RADIX), c[2].high);

    const twiddle *fold = m->fold;
    __asm__ volatile("" : "+r"(fold)); /* as in number_times */
    const real third = (c[2].high - real_all(COARSE)) + with_carry(c[2].low, c[1]);
    const real from_top = real_fma(top[0], real_all(fold->ratio[1]), top[1] * real_all(fold->ratio[2]));
    const real quotient = real_round(real_fma(third, m->scaled.inverse * real_all(RADIX * RADIX), from_top));
    add_row(c, top[0], fold->limb[1]);
    add_row(c, top[1], fold->limb[2]);
    p.top = less_multiple(c, quotient, &m->scaled);
    return p;
}

LANE_INLINE dword barrett_finish(partial_product p, const barrett_lanes *m)
{
    return scaled_down(product_finish(p.top, &m->scaled), m->scale);
}
