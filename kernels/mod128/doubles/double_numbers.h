/* Transform arithmetic in doubles. Numbers are signed, and no butterfly compares. double_twiddles.h defines a
 * number's weight, and bounds a product by that of its factor, which must be under 1000.
 *
 * Forward, a stage adds 2 to the lowest limb and about 1 to the highest, but half the weight to the middle
 * one. That is carried just before the tails and every six stages before that, but not within six of the
 * root. No factor's weight passes 810.
 *
 * Back, a stage may double a weight. The tails leave under 180. After the first pass, and every third from
 * there, weights are brought under 7.6. At most seven stages follow. */
#pragma once
#include "double_twiddles.h"

LANE_INLINE number number_lift(number x, const field *f)
{
    (void)f;
    return x;
}

LANE_INLINE number lifted_factor(number x, const field *f)
{
    return number_lift(x, f);
}

LANE_INLINE number input_times(dword a, const twiddle *w, const field *f)
{
    return number_times(number_from(a), w, f);
}

/* To within a little over q / 2 of zero. The quotient is small, so its products are exact. */
LANE_INLINE number less_quotient(number x, const field *f)
{
    const real quotient = real_round(value_of(x) * f->inverse);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] = real_fma(quotient, f->minus_q.limb[i], x.limb[i]);
    return x;
}

/* After less_quotient, to a weight of about 2. */
LANE_INLINE number all_carried(number x)
{
    return carried(carried(x, 0), 1);
}

/* The finish is a long chain, so the forward tails take its first step. */
LANE_INLINE number tail_result(number x, const field *f)
{
    return less_quotient(x, f);
}

LANE_INLINE dword number_finish(number x, const field *f)
{
    return product_finish(x, f);
}
