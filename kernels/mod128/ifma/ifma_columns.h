/* Numbers in three limbs of 52 bits, for IFMA. Products gather in columns, and carries wait until they are
 * needed. */
#pragma once
#include "../bounds.h"

enum { LIMBS = 3, LIMB_BITS = 52 };
#define LIMB_MASK (((uint64_t)1 << LIMB_BITS) - 1)

typedef struct {
    word limb[LIMBS];
} number;

/* columns += a * b, where the multiplier reads only the low 52 bits of each. A `small` product fits a limb.
 */
LANE_INLINE void multiply_into(word *columns, word a, word b, bool small)
{
    columns[0] = _mm512_madd52lo_epu64(columns[0], a, b);
    if (!small)
        columns[1] = _mm512_madd52hi_epu64(columns[1], a, b);
}

LANE_INLINE word limb_carry(word column)
{
    return _mm512_srai_epi64(column, LIMB_BITS);
}

LANE_INLINE word limb_clean(word column)
{
    return column & word_all(LIMB_MASK);
}

/* Zeros, but for the first `reduced`, which are made ready for montgomery_step. */
LANE_INLINE void start_columns(word *columns, int count, int reduced)
{
    UNROLLED
    for (int i = 0; i < count; i++)
        columns[i] = word_all(i < reduced ? LIMB_MASK : 0);
}

LANE_INLINE number number_of_columns(const word *columns)
{
    return (number){{columns[0], columns[1], columns[2]}};
}

/* columns += x * y. With `small`, the product of the top limbs fits a limb. The lowest column gets a single
 * half product, and so has no carry. */
LANE_INLINE void multiply_numbers(word *columns, number x, number y, bool small)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            multiply_into(columns + i + j, x.limb[i], y.limb[j], small && i + j == 2 * LIMBS - 2);
    }
}

/* Carries from column `first` up to `last`. The columns then serve as factors, whose high bits are not read.
 */
LANE_INLINE void carry_columns(word *columns, int first, int last)
{
    UNROLLED
    for (int i = first; i < last; i++)
        columns[i + 1] = word_add(columns[i + 1], limb_carry(columns[i]));
}

/* With `clean`, no limb keeps stray high bits, so limbs may be added as well as multiplied. */
LANE_INLINE number split_limbs(dword a, bool clean)
{
    const word middle = _mm512_shrdi_epi64(a.low, a.high, 52);
    return (number){
        {clean ? limb_clean(a.low) : a.low, clean ? limb_clean(middle) : middle, word_shift(a.high, -40)}};
}

/* The low 128 bits of the columns' value. Only what the low word carries out needs the columns' carries. */
LANE_INLINE dword join_limbs(number x)
{
    const word *const c = x.limb, second = word_add(c[1], limb_carry(c[0]));
    return (dword){word_add(_mm512_srai_epi64(second, 12), word_shift(c[2], 40)),
                   word_add(c[0], word_shift(c[1], 52))};
}

/* dword_reduce for a below 2^127, where the difference's sign is the borrow. */
LANE_INLINE dword reduce_once(dword a, dword q)
{
    flag borrow;
    const word high = dword_sub(a, q, &borrow).high;
    const flag enough = _mm512_cmpge_epi64_mask(high, word_all(0));
    return (dword){_mm512_min_epu64(a.high, high), _mm512_mask_sub_epi64(a.low, enough, a.low, q.low)};
}

LANE_INLINE number number_all(const uint64_t *limbs)
{
    return (number){{word_all(limbs[0]), word_all(limbs[1]), word_all(limbs[2])}};
}
