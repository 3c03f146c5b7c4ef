/* Butterflies over either arithmetic, words.h or limbs.h. Each of those gives:
 *
 *   number, field, twiddle     LANES lazily reduced numbers; the modulus in every lane; a constant factor
 *   number_add, number_sub     without reduction
 *   number_times               a "product": small, whatever the size of the number
 *   tail, tail_forward, ...    the last three stages, in three steps
 *   number_lift                makes a difference fit to multiply
 *   forward_settle             readies a number to have two products added to it or taken from it
 *   inverse_settle_*           bring a product, a sum of two, and a sum of four numbers back into range
 *
 * and states the bounds that make these safe. */
#pragma once

/* Cooley and Tukey's: (x, y) becomes (x + wy, x - wy). */
LANE_INLINE void forward_2(number *x, number *y, const twiddle *w, const field *f)
{
    const number product = number_times(*y, w, f);
    const number given = *x;
    *y = number_sub(given, product);
    *x = number_add(given, product);
}

/* Stage 0 or 1 of a pass: a node with twiddle `w`, then its two children. */
LANE_INLINE void forward_4(number *const v[4], int stage, const twiddle *w, const twiddle *children,
                           const field *f)
{
    if (stage == 0) {
        *v[0] = forward_settle(*v[0], f);
        *v[1] = forward_settle(*v[1], f);
        forward_2(v[1], v[3], w, f);
        forward_2(v[0], v[2], w, f);
    } else {
        forward_2(v[0], v[1], children, f);
        forward_2(v[2], v[3], children + 1, f);
    }
}

/* Gentleman and Sande's: (x, y) becomes (x + y, w (x - y)). */
LANE_INLINE void inverse_2(number *x, number *y, const twiddle *w, const field *f)
{
    const number difference = number_lift(number_sub(*x, *y), f);
    *x = number_add(*x, *y);
    *y = number_times(difference, w, f);
}

/* The children, then the node. `deep` says that the pass before left sums of four here. */
LANE_INLINE void inverse_4(number *const v[4], int stage, const twiddle *w, const twiddle *children,
                           bool deep, const field *f)
{
    if (stage == 0) {
        inverse_2(v[0], v[1], children, f);
        inverse_2(v[2], v[3], children + 1, f);
        return;
    }
    inverse_2(v[0], v[2], w, f);
    inverse_2(v[1], v[3], w, f);
    *v[0] = inverse_settle_four(*v[0], deep, f);
    *v[1] = inverse_settle_two(*v[1], f);
    *v[2] = inverse_settle_one(*v[2], f);
    *v[3] = inverse_settle_one(*v[3], f);
}
