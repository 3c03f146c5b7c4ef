/* The transform of eight points, over limbs: those of IFMA, or doubles. */
#pragma once
#include "butterflies.h"

/* number_get, for a number that is used twice. The compiler would load it twice. */
LANE_INLINE number number_held(const number *from)
{
    number x = number_get(from);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        PISA_OPAQUE(x.limb[i]);
    return x;
}

/* Gentleman and Sande's: (x, y) becomes (x + y, w (x - y)). */
LANE_INLINE void inverse_2(number *x, number *y, const twiddle *w, const field *f)
{
    const number a = number_held(x), b = number_held(y);
    const number difference = lifted_factor(number_sub(a, b), f);
    number_put(x, number_add(a, b));
    number_put(y, number_times(difference, w, f));
}

/* The two outer stages, on every other number from v on. The first of them pairs numbers that are `first`
 * apart. */
LANE_INLINE void eight_outer(number *v, size_t first, const field *f)
{
    const size_t second = 6 - first;
    number a = number_get(v + second), b = number_get(v + 6);
    inverse_2(&a, &b, twiddle_at(f->fixed, FIXED_QUARTER), f);
    const number x = number_get(v), y = number_get(v + first);
    put_plain_2(v, v + second, number_add(x, y), a);
    put_plain_2(v + first, v + 6, number_sub(x, y), b);
}

LANE_INLINE void forward_eight_outer(number *v, const field *f)
{
    eight_outer(v, 4, f);
}

LANE_INLINE void inverse_eight_outer(number *v, const field *f)
{
    eight_outer(v, 2, f);
}

LANE_INLINE void put_results(number v[2], number x, number y, const field *f)
{
    number_put(v, tail_result(number_add(x, y), f));
    number_put(v + 1, tail_result(number_sub(x, y), f));
}

/* A butterfly of its inner stage. v[1] is a difference, and so may be negative. */
LANE_INLINE void turn_and_add(number v[2], size_t root, const field *f)
{
    const number turned = number_times(lifted_factor(number_get(v + 1), f), twiddle_at(f->fixed, root), f);
    put_results(v, number_get(v), turned, f);
}

LANE_INLINE void forward_eight_inner(number v[8], const field *f)
{
    turn_and_add(v + 2, FIXED_QUARTER, f);
    turn_and_add(v + 4, FIXED_EIGHTH, f);
    turn_and_add(v + 6, FIXED_THREE_EIGHTHS, f);
    put_results(v, number_get(v), number_get(v + 1), f);
}

LANE_INLINE void subtract_and_turn(number v[2], const number from[2], size_t root, const field *f)
{
    number x = number_get(from), y = number_get(from + 1);
    inverse_2(&x, &y, twiddle_at(f->fixed, root), f);
    number_put(v, x);
    number_put(v + 1, y);
}

/* From products. Every result has the first number added to it once, so lifting that lifts them all. */
LANE_INLINE void inverse_eight_inner(number v[8], const number from[8], const field *f)
{
    put_plain_2(v, v + 1, number_lift(number_get(from), f), number_get(from + 1));
    subtract_and_turn(v + 2, from + 2, FIXED_QUARTER, f);
    subtract_and_turn(v + 4, from + 4, FIXED_EIGHTH, f);
    subtract_and_turn(v + 6, from + 6, FIXED_THREE_EIGHTHS, f);
}
