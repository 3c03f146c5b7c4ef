/* Products of two numbers with IFMA: the twists of transform/twisted_tails.h, and those of values. */
#pragma once
#include "../transform/butterflies.h"

/* Power j of each lane's point p, as p^j 2^156 mod q. */
typedef struct {
    uint64_t limb[7][LIMBS][LANES];
} tail;

static void set_power(tail *t, int index, size_t lane, mod128_t power, const mod128_ring *ring)
{
    (void)ring;
    for (int i = 0; i < LIMBS; i++)
        t->limb[index][i][lane] = limb_of(power, i);
}

/* Adds the multiple of q that clears the lowest column, and carries that column into the next. The column
 * must have started at 2^52 - 1: its carry then rounds up, which is all that the low half of m * q[0] would
 * do. */
LANE_INLINE void montgomery_step(word *columns, const field *f)
{
    const word m = _mm512_madd52lo_epu64(f->minus_inverse, columns[0], f->minus_inverse), lowest = columns[0];
    UNROLLED
    for (int j = 0; j < LIMBS; j++)
        multiply_into(columns + j, m, f->q.limb[j], false);
    columns[1] = word_add(columns[1], limb_carry(lowest));
}

/* y w / 2^156, in [0, 1.04q), for a factor y and a w that is a product, or else `reduced` below q.
 *
 * Each Montgomery step must wait for the one before. So the lowest column is instead multiplied by what it is
 * worth after the division, and two steps then make the result small. */
LANE_INLINE number full_product(number y, number w, bool reduced, const field *f)
{
    word columns[2 * LIMBS];
    start_columns(columns, 1, 0);
    start_columns(columns + 1, LIMBS + 2, 2);
    multiply_numbers(columns, w, y, reduced);
    const twiddle *worth = twiddle_at(f->fixed, FIXED_FOLD);
    UNROLLED
    for (int j = 0; j < LIMBS; j++)
        multiply_into(columns + 1 + j, columns[0], word_all(worth->limb[1][j]), false);
    montgomery_step(columns + 1, f);
    montgomery_step(columns + 2, f);
    return number_of_columns(columns + LIMBS);
}

typedef number twist;

LANE_INLINE twist twist_start(const number *given, const tail *t, int j)
{
    (void)t;
    (void)j;
    return as_factor(number_get(given));
}

LANE_INLINE number twist_end(twist started, const number *given, const tail *t, int j, const field *f)
{
    (void)given;
    number w;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        w.limb[i] = word_load(t->limb[j - 1][i]);
    return full_product(started, w, true, f);
}

/* y / n, as y 2^52 / n and a Montgomery step. y is little over the offset and n at least 64, so the result is
 * as small as a product. */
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

/* values *= others, for the outputs of two forward transforms. The others are multiplied by 2^156 first,
 * which the full product takes off again. */
LANE_INLINE void multiply_values(number *values, number *others, size_t count, const field *f)
{
    for (size_t i = 0; i < count; i++)
        number_put(others + i, as_factor(number_times(number_get(others + i), f->fixed + FIXED_RADIX, f)));
    for (size_t i = 0; i < count; i++)
        number_put(values + i,
                   full_product(as_factor(number_get(values + i)), number_get(others + i), false, f));
}
