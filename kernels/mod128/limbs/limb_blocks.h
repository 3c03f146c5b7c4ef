/* The arithmetic of the last three stages, over limbs.h.
 *
 * There every lane would need twiddles of its own, which in the form of limb_twiddles.h would not fit the
 * cache. So coefficient j of a block is multiplied by p^j, stored just once, as p^j 2^(RL) mod q. What is
 * left is the same eight-point transform for every block. That makes twelve products, as three stages would.
 */
#pragma once
#include "../transform/transposes.h"

/* Gentleman and Sande's: (x, y) becomes (x + y, w (x - y)). */
LANE_INLINE void inverse_2(number *x, number *y, const twiddle *w, const field *f)
{
    number difference;
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        word a = x->limb[i], b = y->limb[i];
        PISA_OPAQUE(a); /* or the compiler loads each twice */
        PISA_OPAQUE(b);
        difference.limb[i] = lifted_limb(word_sub(a, b), i, f);
        x->limb[i] = word_add(a, b);
    }
    number_put(y, number_times(difference, w, f));
}

/* The second result alone. The twiddle is read anew, or the compiler keeps it and spills the numbers. */
LANE_INLINE number turned_difference(number x, number y, const twiddle *w, const field *f)
{
    w = twiddle_at(w, 0);
    return number_times(number_lift(number_sub(x, y), f), w, f);
}

typedef struct {
    stored_limb limb[7][LIMBS][LANES];
} tail;

static void set_tail(void *table, size_t block, mod128_t point, const table_source *source)
{
    mod128_t power = mod128_times(source->ring, source->radix[LIMBS - 1], source->scale);
    for (int j = 0; j < 7; j++) {
        power = mod128_times(source->ring, power, point);
        for (int i = 0; i < LIMBS; i++)
            ((tail *)table)[block / LANES].limb[j][i][block % LANES] = limb_of(power, i);
    }
}

/* y w / 2^(RL), in [0, 1.04q), for a factor y and a w that is a product, or else `reduced` below q. A column
 * of 28 bits stays below 7.02 * 2^56.
 *
 * Each Montgomery step must wait for the one before. So the lowest columns are instead multiplied by what
 * they are worth after the division, all at once, and two steps then make the result small. */
LANE_INLINE number full_product(number y, number w, bool reduced, const field *f)
{
    enum { FOLDED = LIMBS - 2 };
    word columns[2 * LIMBS];
    start_columns(columns, FOLDED, 0);
    start_columns(columns + FOLDED, LIMBS + 2, 2);
    multiply_numbers(columns, w, y, reduced);
    carry_columns(columns, FIRST_TO_CARRY, FOLDED);
    const twiddle *worth = twiddle_at(f->fixed, FIXED_FOLD);
    UNROLLED
    for (int i = 0; i < FOLDED; i++) {
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            multiply_into(columns + FOLDED + j, columns[i], limb_all(worth->limb[i][j]), false);
    }
    montgomery_step(columns + FOLDED, f);
    montgomery_step(columns + FOLDED + 1, f);
    return number_of_columns(columns + LIMBS);
}

/* Multiplies coefficient j by p^j. */
LANE_INLINE void twist(number v[8], const tail *t, int j, const field *f)
{
    number w;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        w.limb[i] = limb_load(t->limb[j - 1][i]);
    number_put(v + j, full_product(as_factor(number_get(v + j)), w, true, f));
}

/* Coefficient 0 has no product to renew it. This brings its unsigned columns back to the middle of their
 * range, so that there is room to add the other seven. */
LANE_INLINE void centre_columns(number *v)
{
    if (LIMB_BITS == 52)
        return;
    const number carried = as_factor(number_get(v));
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        v->limb[i] = word_add(carried.limb[i], word_all(bias_of(i)));
}

/* y / n, as y 2^R / n and a Montgomery step. y is little over the offset and n at least 64, so the result is
 * as small as a product.
 */
LANE_INLINE number divided(number y, size_t n, const field *f)
{
    y = as_factor(y);
    word columns[LIMBS + 1];
    start_columns(columns, LIMBS + 1, 1);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        multiply_into(columns + i, y.limb[i], word_all((LIMB_MASK + 1) >> __builtin_ctzl(n)), false);
    montgomery_step(columns, f);
    return number_of_columns(columns + 1);
}

/* A butterfly whose twiddle is one, on values that are not yet in their places. */
LANE_INLINE void put_plain_2(number *sum, number *difference, number x, number y)
{
    number_put(sum, number_add(x, y));
    number_put(difference, number_sub(x, y));
}

/* The eight-point transform's two outer stages, on every other number from v on. */
LANE_INLINE void forward_eight_outer(number *v, const field *f)
{
    number a = number_get(v + 2), b = number_get(v + 6);
    inverse_2(&a, &b, twiddle_at(f->fixed, FIXED_QUARTER), f);
    const number x = number_get(v), y = number_get(v + 4);
    put_plain_2(v, v + 2, number_add(x, y), a);
    put_plain_2(v + 4, v + 6, number_sub(x, y), b);
}

/* A butterfly of its inner stage. v[1] is a difference, and so may be negative. */
LANE_INLINE void turn_and_add(number v[2], size_t root, const field *f)
{
    const number turned = number_times(lifted_factor(number_get(v + 1), f), twiddle_at(f->fixed, root), f);
    put_plain_2(v, v + 1, number_get(v), turned);
}

LANE_INLINE void forward_eight_inner(number v[8], const field *f)
{
    turn_and_add(v + 2, FIXED_QUARTER, f);
    turn_and_add(v + 4, FIXED_EIGHTH, f);
    turn_and_add(v + 6, FIXED_THREE_EIGHTHS, f);
    put_plain_2(v, v + 1, number_get(v), number_get(v + 1));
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

LANE_INLINE void inverse_eight_outer(number *v, const field *f)
{
    number a = number_get(v + 4), b = number_get(v + 6);
    inverse_2(&a, &b, twiddle_at(f->fixed, FIXED_QUARTER), f);
    const number x = number_get(v), y = number_get(v + 2);
    put_plain_2(v, v + 4, number_add(x, y), a);
    put_plain_2(v + 2, v + 6, number_sub(x, y), b);
}
