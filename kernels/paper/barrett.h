/* Barrett multiplication of double words as the paper does it, for any modulus 2 <= q < 2^124.
 * Inputs and outputs lie in [0, q). Define KARATSUBA for three-multiply products in place of four. */
#pragma once
#include "../lanes/dword.h"
#include "modulus.h"
#include <stdbool.h>

/* The same in every lane. `wide` picks words, so callers pass it as a constant and test it outside loops. */
typedef struct {
    dword q, mu;
    unsigned shift;
    bool wide; /* the shift is a word or more */
} barrett_lanes;

LANE_INLINE barrett_lanes barrett_spread(const barrett *m, bool wide)
{
    return (barrett_lanes){dword_all(m->q), dword_all(m->mu), m->shift % 64, wide};
}

/* a.high * b.low + a.low * b.high, which must be below 2^128, given the two other products. */
LANE_INLINE dword cross_terms(dword a, dword b, dword highs, dword lows)
{
#ifdef KARATSUBA
    flag carry_a, carry_b, borrow;
    const word sum_a = word_adc(a.high, a.low, NO_CARRY, &carry_a);
    const word sum_b = word_adc(b.high, b.low, NO_CARRY, &carry_b);
    dword all = dword_product(sum_a, sum_b);
    all.high = word_adc_if(carry_a, all.high, sum_b, NO_CARRY);
    all.high = word_adc_if(carry_b, all.high, sum_a, NO_CARRY);
    return dword_sub(dword_sub(all, highs, &borrow), lows, &borrow);
#else
    (void)highs, (void)lows;
    return dword_add(dword_product(a.high, b.low), dword_product(a.low, b.high));
#endif
}

/* The four words of a * b, lowest first, for a < 2^126 and b <= 2^127. */
LANE_INLINE void dword_mul(word product[4], dword a, dword b)
{
    const dword lows = dword_product(a.low, b.low), highs = dword_product(a.high, b.high);
    const dword cross = cross_terms(a, b, highs, lows);
    product[0] = lows.low;
    if (LANES == 1) { /* the carry flag lasts only through one dword_add */
        const dword middle = dword_add(cross, (dword){word_all(0), lows.high});
        const dword top = dword_add(highs, (dword){word_all(0), middle.high});
        product[1] = middle.low;
        product[2] = top.low;
        product[3] = top.high;
        return;
    }
    flag carry;
    product[1] = word_adc(lows.high, cross.low, NO_CARRY, &carry);
    product[2] = word_adc(highs.low, cross.high, carry, &carry);
    product[3] = word_adc(highs.high, word_all(0), carry, &carry);
}

/* Barrett's method, in three steps that a loop can overlap across its iterations. With t = ab >> (k - 2),
 * the estimate t * mu >> 128 is short of ab / q by less than 1/2 + 1/4 before rounding down, so one
 * correction is enough. */
typedef struct {
    dword low; /* ab mod 2^128 */
    dword top; /* t, and after the second step the quotient's estimate */
} partial_product;

LANE_INLINE partial_product barrett_multiply(dword a, dword b, const barrett_lanes *m)
{
    word product[4];
    dword_mul(product, a, b);
    const word *top = product + m->wide;
    return (partial_product){{product[1], product[0]},
                             {word_funnel(top[2], top[1], m->shift), word_funnel(top[1], top[0], m->shift)}};
}

LANE_INLINE partial_product barrett_estimate(partial_product p, const barrett_lanes *m)
{
    word product[4];
    dword_mul(product, p.top, m->mu);
    return (partial_product){p.low, {product[3], product[2]}};
}

LANE_INLINE dword barrett_finish(partial_product p, const barrett_lanes *m)
{
    dword multiple = dword_product(p.top.low, m->q.low);
    multiple.high = word_add(
        multiple.high, word_add(word_mul_low(p.top.low, m->q.high), word_mul_low(p.top.high, m->q.low)));
    flag borrow;
    return dword_reduce(dword_sub(p.low, multiple, &borrow), m->q);
}
