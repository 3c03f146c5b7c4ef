/* Transform arithmetic with IFMA. q is odd and below 2^124. There is room for no butterfly ever to compare.
 *
 * The offset is 512q. A factor must be below twice that, and not negative. A product lies in [0, 12q).
 * Forward, inputs start at the offset, and at most 22 products and 8q then move a number either way. Back, a
 * number is a sum of at most 8 products, and sums of 32 are shrunk. The root may take sums of 40. */
#pragma once
#include "ifma_twiddles.h"

LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    return factor_times(as_factor(y), w, f);
}

LANE_INLINE number number_lift(number difference, const field *f)
{
    return number_add(difference, f->offset);
}

/* number_lift, for a difference that will only be multiplied. */
LANE_INLINE number lifted_factor(number difference, const field *f)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        difference.limb[i] = word_add(difference.limb[i], f->offset.limb[i]);
        PISA_OPAQUE(difference.limb[i]); /* or the compiler moves these adds into the chain of carries */
    }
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
    /* The lower limbs hold under q / 64 either way. They are negative only where x was lifted. It is then
     * over 200q, and so the reciprocal's shortfall is the greater. */
    if (f->reciprocal)
        return _mm512_madd52hi_epu64(word_all(0), x.limb[2], word_all(f->reciprocal));
    real estimate = word_to_real(x.limb[0]) * f->weight[0];
    UNROLLED
    for (int i = 1; i < LIMBS; i++)
        estimate += word_to_real(x.limb[i]) * f->weight[i];
    return _mm512_cvttpd_epi64(estimate);
}

/* To [0, 2q) modulo 2^156, with the carries still to be made. */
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

/* The forward tails leave their results as they are. */
LANE_INLINE number tail_result(number x, const field *f)
{
    (void)f;
    return x;
}
