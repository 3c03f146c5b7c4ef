/* Products of two numbers in doubles: the twists of transform/twisted_tails.h, and those of values. */
#pragma once
#include "../transform/butterflies.h"

/* Power j of each lane's point p, as p^j B^3 mod q. */
typedef struct {
    double limb[7][LIMBS][LANES];
} tail;

static void set_power(tail *t, int index, size_t lane, mod128_t power, const mod128_ring *ring)
{
    double limbs[LIMBS];
    set_limbs(limbs, centred(power, ring), 0);
    for (int i = 0; i < LIMBS; i++)
        t->limb[index][i][lane] = limbs[i];
}

LANE_INLINE number power_at(const tail *t, int j)
{
    const double(*limbs)[LANES] = t->limb[j - 1];
    return (number){{(real)word_load(limbs[0]), (real)word_load(limbs[1]), (real)word_load(limbs[2])}};
}

/* The two lowest limbs of a twist's product, and what they carry out. */
typedef struct {
    real limb[2];
    column second;
} twist;

LANE_INLINE twist twist_start(const number *given, const tail *t, int j)
{
    const number y = number_get(given), w = power_at(t, j);
    CHECK_WEIGHT(y);
    const column lowest = product_column(y, w, 0), second = product_column(y, w, 1);
    return (twist){{lowest.low, with_carry(second.low, lowest)}, second};
}

/* y p^j, as the stored power times y over B^3. The two lowest limbs are multiplied by what they are worth in
 * the third, and a Montgomery step clears that. From limbs of a, b and c times B, the result has a weight
 * under 2.2a + 1.5b + 2c + 10. It is a small multiple of q at any width, whatever y is. */
LANE_INLINE number twist_end(twist started, const number *given, const tail *t, int j, const field *f)
{
    const number y = number_get(given), w = power_at(t, j);
    const real *const folded = started.limb;
    column c[LIMBS];
    c[0] = product_column(y, w, 2);
    c[0].low = with_carry(c[0].low, started.second);
    c[1] = product_column(y, w, 3);
    c[2] = product_column(y, w, 4);
    const twiddle *worth = twiddle_at(f->fixed, FIXED_FOLD);
    column_add(c, folded[0], real_all(worth->limb[1][0]));
    column_add(c, folded[1], real_all(worth->limb[2][0]));
    const real m = column_of(c[0].low, f->clearing, false).low;
    UNROLLED
    for (int k = 1; k < LIMBS; k++) {
        column_add(c + k, folded[0], real_all(worth->limb[1][k]));
        column_add(c + k, folded[1], real_all(worth->limb[2][k]));
    }
    c[0].high += real_fma(m, f->minus_q.limb[0], c[0].low);
    column_add(c + 1, m, f->minus_q.limb[1]);
    column_add(c + 2, m, f->minus_q.limb[2]);
    return (number){
        {with_carry(c[1].low, c[0]), with_carry(c[2].low, c[1]), with_carry(real_all(-WHOLE), c[2])}};
}

LANE_INLINE number divided(number y, size_t n, const field *f)
{
    (void)n;
    return number_times(y, f->fixed + FIXED_SCALE, f);
}

/* The three low limbs of x y, and the three high ones. */
LANE_INLINE void multiply_numbers(number halves[2], number x, number y)
{
    column below = product_column(x, y, 0);
    halves[0].limb[0] = below.low;
    UNROLLED
    for (int k = 1; k < 2 * LIMBS - 1; k++) {
        const column c = product_column(x, y, k);
        halves[k / LIMBS].limb[k % LIMBS] = with_carry(c.low, below);
        below = c;
    }
    halves[1].limb[LIMBS - 1] = with_carry(real_all(-WHOLE), below);
}

/* values *= others, for the outputs of two forward transforms. A result has a weight under 12. It may be a
 * large multiple of a narrow q, until the tails multiply it. */
LANE_INLINE void multiply_values(number *values, number *others, size_t count, const field *f)
{
    for (size_t i = 0; i < count; i++) {
        number halves[2];
        multiply_numbers(halves, all_carried(number_get(values + i)), all_carried(number_get(others + i)));
        number_put(values + i, halves[0]);
        number_put(others + i, halves[1]);
    }
    for (size_t i = 0; i < count; i++) {
        const number folded = number_times(number_get(others + i), f->fixed + FIXED_RADIX, f);
        number_put(values + i, number_add(number_get(values + i), folded));
    }
}
