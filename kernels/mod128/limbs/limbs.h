/* Transform arithmetic on limbs. q is odd and below 2^124. There is room for no butterfly ever to compare.
 *
 * The offset is 128q on 28-bit limbs, and 512q with IFMA. A factor must be below twice that, and not
 * negative. A product lies in [0, Tq), with T just over 5, or 12 with IFMA. Forward, inputs start at the
 * offset, and at most 22 products and 8q then move a number either way. Back, a number is a sum of at most 8
 * products, and sums of 32 are shrunk.
 *
 * A 28-bit column has 128 * 2^56 of room either way. Forward, 19 products of under 5.01 * 2^56 move it before
 * the tails renew it. Back, a difference is between sums of at most 16, each of under 7.02 * 2^56. */
#pragma once
#ifdef LIMBS_IFMA
#include "../ifma/ifma_twiddles.h"
#else
#include "limb_twiddles.h"
#endif

LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    return factor_times(as_factor(y), w, f);
}

LANE_INLINE number number_lift(number difference, const field *f)
{
    return number_add(difference, f->offset);
}

LANE_INLINE number forward_enter(number x, const field *f)
{
    return number_lift(x, f);
}

/* number_lift, for a difference that will only be multiplied. Without IFMA the offset's top limb comes with
 * the carry from below, which saves an add. That carry also brings the bias, above the bits that are read. */
LANE_INLINE word lifted_limb(word difference, int i, const field *f)
{
    if (LIMB_BITS == 52 || i < LIMBS - 2)
        difference = word_add(difference, f->offset.limb[i]);
    else if (i == LIMBS - 2)
        difference = word_add(difference, f->offset_top);
    PISA_OPAQUE(difference); /* or the compiler moves these adds into the chain of carries */
    return difference;
}

LANE_INLINE number lifted_factor(number difference, const field *f)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        difference.limb[i] = lifted_limb(difference.limb[i], i, f);
    return difference;
}

LANE_INLINE number number_from(dword a)
{
    return split_limbs(a, true);
}

LANE_INLINE number input_times(dword a, const twiddle *w, const field *f)
{
    return factor_times(split_limbs(a, false), w, f);
}

/* x / q or one less, for x within a factor's bounds. Doubles give that for a modulus of any width. */
LANE_INLINE word quotient_of(number x, const field *f)
{
#ifdef LIMBS_IFMA
    /* The lower limbs hold under q / 64 either way. They are negative only forward, where x is over 200q, and
     * so the reciprocal's shortfall is the greater. */
    if (f->reciprocal)
        return _mm512_madd52hi_epu64(word_all(0), x.limb[2], word_all(f->reciprocal));
#else
    if (f->reciprocal) { /* the top limb is short by under 2, and q's is at least 256 */
        const word top = word_add(x.limb[4], limb_carry(word_add(x.limb[3], limb_carry(x.limb[2]))));
        return word_shift(word_mul_32(top, word_all(f->reciprocal)), -32);
    }
    x = as_factor(x);
#endif
    real estimate = word_to_real(x.limb[0]) * f->weight[0];
    UNROLLED
    for (int i = 1; i < LIMBS; i++)
        estimate += word_to_real(x.limb[i]) * f->weight[i];
    return real_to_word(estimate);
}

/* To [0, 2q) modulo 2^(RL), with the carries still to be made. */
LANE_INLINE number less_quotient(number x, const field *f)
{
    const word quotient = quotient_of(x, f);
    CHECK_WORD_BELOW(quotient, 2 << OFFSET_LOG);
    UNROLLED
    for (int j = 0; j < LIMBS; j++)
        multiply_into(x.limb + j, quotient, f->minus_q.limb[j], j == LIMBS - 1);
    return x;
}

/* Makes a long sum as small as a product. */
LANE_INLINE number number_shrink(number x, const field *f)
{
    x = less_quotient(x, f);
    carry_columns(x.limb, 0, LIMBS - 1);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] = limb_clean(x.limb[i]);
    return x;
}

/* To [0, 2q). */
LANE_INLINE dword nearly_reduced(number x, const field *f)
{
    return join_limbs(less_quotient(x, f));
}

/* From there to [0, q). */
LANE_INLINE dword fully_reduced(dword a, const field *f)
{
    const dword reduced = reduce_once(a, f->whole_q);
    CHECK_BELOW(reduced, f->whole_q);
    return reduced;
}

LANE_INLINE dword number_finish(number x, const field *f)
{
    return fully_reduced(nearly_reduced(x, f), f);
}
