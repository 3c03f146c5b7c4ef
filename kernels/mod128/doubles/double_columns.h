/* Numbers as three doubles that hold signed whole numbers: y0 + y1 B + y2 B^2, where B is 2^41. With a fused
 * multiply and add, doubles give every bit of a product of two limbs. They must round to nearest. */
#pragma once
#include "../bounds.h"

#ifdef __FAST_MATH__
#error "-ffast-math would undo the roundings that this relies on. Add -fno-fast-math."
#endif

enum { LIMBS = 3, LIMB_BITS = 41 };
#define LIMB_MASK (((uint64_t)1 << LIMB_BITS) - 1)
#define RADIX 0x1p41

/* A sum with the first is rounded to a whole number, and one with the second to a multiple of B, so long as
 * the other term is under a third of it. */
#define WHOLE 0x1.8p52
#define COARSE (WHOLE * RADIX)

typedef struct {
    real limb[LIMBS];
} number;

/* A sum of products, in two parts. `high` is COARSE plus a multiple of B. Each product leaves at most B / 2
 * in `low`. */
typedef struct {
    real high, low;
} column;

/* The sum must stay under 2^92 either way. */
LANE_INLINE void column_add(column *c, real a, real b)
{
    const real high = real_fma(a, b, c->high);
    c->low += real_fma(a, b, c->high - high);
    c->high = high;
    PISA_OPAQUE(c->low); /* or the compiler puts off the low parts, and spills the high ones */
}

/* A column's carry is its `high` over B, which is too large by WHOLE. So the `low` of one that `takes_carry`
 * starts short by as much. */
LANE_INLINE column column_of(real a, real b, bool takes_carry)
{
    const real high = real_fma(a, b, real_all(COARSE));
    column c = {high, real_fma(a, b, real_all(takes_carry ? COARSE - WHOLE : COARSE) - high)};
    PISA_OPAQUE(c.low);
    return c;
}

LANE_INLINE real with_carry(real low, column below)
{
    return real_fma(below.high, real_all(1 / RADIX), low);
}

/* Column k of x y. All but the lowest take a carry. */
LANE_INLINE column product_column(number x, number y, int k)
{
    const int first = k < LIMBS ? 0 : k - LIMBS + 1;
    column c = column_of(x.limb[first], y.limb[k - first], k > 0);
    UNROLLED
    for (int i = first + 1; i <= k - first; i++)
        column_add(&c, x.limb[i], y.limb[k - i]);
    return c;
}

/* Adds a times a stored number. */
LANE_INLINE void add_row(column c[LIMBS], real a, const double limbs[LIMBS])
{
    UNROLLED
    for (int j = 0; j < LIMBS; j++)
        column_add(c + j, a, real_all(limbs[j]));
}

LANE_INLINE number number_all(const double *limbs)
{
    return (number){{real_all(limbs[0]), real_all(limbs[1]), real_all(limbs[2])}};
}

LANE_INLINE number number_add(number a, number b)
{
    return (number){{a.limb[0] + b.limb[0], a.limb[1] + b.limb[1], a.limb[2] + b.limb[2]}};
}

LANE_INLINE number number_sub(number a, number b)
{
    return (number){{a.limb[0] - b.limb[0], a.limb[1] - b.limb[1], a.limb[2] - b.limb[2]}};
}

/* Leaves at most B / 2 in limb i, and the rest in the next. */
LANE_INLINE number carried(number x, int i)
{
    const real carry = real_fma(x.limb[i], real_all(1 / RADIX), real_all(WHOLE)) - real_all(WHOLE);
    x.limb[i] = real_fma(carry, real_all(-RADIX), x.limb[i]);
    x.limb[i + 1] += carry;
    return x;
}

/* To within two roundings, however much the limbs cancel. So its sign is exact. */
LANE_INLINE real value_of(number x)
{
    return real_fma(real_fma(x.limb[2], real_all(RADIX), x.limb[1]), real_all(RADIX), x.limb[0]);
}

LANE_INLINE number number_from(dword a)
{
    const word mask = word_all(LIMB_MASK), middle = word_shift(a.low, -41) | word_shift(a.high, 23);
    return (number){
        {word_to_real(a.low & mask), word_to_real(middle & mask), word_to_real(word_shift(a.high, -18))}};
}

/* A limb under 2^51 plus WHOLE has the bits of WHOLE plus the limb. Those of WHOLE are carried into the next
 * limb, so that one's addend makes up for them. */
LANE_INLINE real packing_addend(int i)
{
    const uint64_t bits_of_whole = 0x4338000000000000;
    return real_all(i == 0 ? WHOLE : WHOLE - (double)(bits_of_whole >> LIMB_BITS));
}

/* From limbs with those addends, which are worth from 0 to 2^128. */
LANE_INLINE dword packed(number x)
{
    const word lowest = (word)x.limb[0], middle = word_add((word)x.limb[1], word_shift(lowest, -41));
    return (dword){word_add(word_shift(middle, -23), word_shift((word)x.limb[2], 18)),
                   (lowest & word_all(LIMB_MASK)) | word_shift(middle, 41)};
}
