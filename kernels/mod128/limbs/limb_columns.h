/* Numbers in limbs narrower than a word, for vector units that have no carry: three of 52 bits with IFMA,
 * and five of 28 bits without. Products gather in columns, and carries wait until they are needed. */
#pragma once
#include "../bounds.h"

typedef uint64_t unsigned_word __attribute__((vector_size(sizeof(word))));

#ifdef LIMBS_IFMA
enum { LIMBS = 3, LIMB_BITS = 52 };
typedef uint64_t stored_limb;
#define limb_all word_all
#define limb_load word_load

/* columns += a * b, where the multiplier reads only the low LIMB_BITS of each. A `small` product fits a limb.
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
#else
enum { LIMBS = 5, LIMB_BITS = 28 };
typedef uint32_t stored_limb;
#define limb_all word_all_32
#define limb_load word_load_32

LANE_INLINE void multiply_into(word *columns, word a, word b, bool small)
{
    (void)small;
    columns[0] = word_add(columns[0], word_mul_32(a, b));
    PISA_OPAQUE(columns[0]); /* or the compiler gathers all the products first, and spills them */
}

/* AVX2 cannot shift a signed word, so these columns are kept from going negative. */
LANE_INLINE word limb_carry(word column)
{
    return (word)((unsigned_word)column >> LIMB_BITS);
}
#endif

/* With IFMA a product's lowest column is a single half product, and has no carry. */
enum { FIRST_TO_CARRY = LIMB_BITS == 52 };

#define LIMB_MASK (((uint64_t)1 << LIMB_BITS) - 1)

typedef struct {
    word limb[LIMBS];
} number;

LANE_INLINE word limb_clean(word column)
{
    return column & word_all(LIMB_MASK);
}

/* A column's low bits, as the multiplier needs them. IFMA ignores the rest anyway. */
LANE_INLINE word limb_factor(word column)
{
    return LIMB_BITS == 52 ? column : limb_clean(column);
}

/* Zeros, but for the first `reduced`, which are made ready for montgomery_step. */
LANE_INLINE void start_columns(word *columns, int count, int reduced)
{
    UNROLLED
    for (int i = 0; i < count; i++)
        columns[i] = word_all(i < reduced && LIMB_BITS == 52 ? LIMB_MASK : 0);
}

LANE_INLINE number number_of_columns(const word *columns)
{
    number x;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] = columns[i];
    return x;
}

/* columns += x * y. With `small`, the product of the top limbs fits a limb. */
LANE_INLINE void multiply_numbers(word *columns, number x, number y, bool small)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            multiply_into(columns + i + j, x.limb[i], y.limb[j], small && i + j == 2 * LIMBS - 2);
    }
}

/* Carries from column `first` up to `last`. The columns then serve as factors. */
LANE_INLINE void carry_columns(word *columns, int first, int last)
{
    UNROLLED
    for (int i = first; i < last; i++) {
        columns[i + 1] = word_add(columns[i + 1], limb_carry(columns[i]));
        columns[i] = limb_factor(columns[i]);
    }
}

/* Left by `count`, or right if that is negative. */
LANE_INLINE word word_shift(word a, int count)
{
    return count <= -64 || count >= 64 ? word_all(0)
           : count >= 0                ? (word)((unsigned_word)a << count)
                                       : (word)((unsigned_word)a >> -count);
}

/* With `clean`, no limb keeps stray high bits, so limbs may be added as well as multiplied. */
LANE_INLINE number split_limbs(dword a, bool clean)
{
#ifdef LIMBS_IFMA
    const word middle = _mm512_shrdi_epi64(a.low, a.high, 52);
    return (number){
        {clean ? limb_clean(a.low) : a.low, clean ? limb_clean(middle) : middle, word_shift(a.high, -40)}};
#else
    (void)clean;
    return (number){{limb_clean(a.low), limb_clean(word_shift(a.low, -28)),
                     limb_clean(word_shift(a.low, -56) | word_shift(a.high, 8)),
                     limb_clean(word_shift(a.high, -20)), word_shift(a.high, -48)}};
#endif
}

/* The low 128 bits of the columns' value. Only what the low word carries out needs the columns' carries. */
LANE_INLINE dword join_limbs(number x)
{
    const word *const c = x.limb, second = word_add(c[1], limb_carry(c[0]));
#ifdef LIMBS_IFMA
    return (dword){word_add(_mm512_srai_epi64(second, 12), word_shift(c[2], 40)),
                   word_add(c[0], word_shift(c[1], 52))};
#else
    const word third = word_add(c[2], limb_carry(second));
    return (dword){word_add(word_shift(third, -8), word_add(word_shift(c[3], 20), word_shift(c[4], 48))),
                   word_add(c[0], word_add(word_shift(c[1], 28), word_shift(c[2], 56)))};
#endif
}

/* dword_reduce for a below 2^127, where the difference's sign is the borrow. */
LANE_INLINE dword reduce_once(dword a, dword q)
{
#ifdef LANES_AVX2
    flag borrow;
    const dword less = dword_sub(a, q, &borrow);
#define WHERE_NEGATIVE(part) (word) _mm256_blendv_pd((real)less.part, (real)a.part, (real)less.high)
    return (dword){WHERE_NEGATIVE(high), WHERE_NEGATIVE(low)};
#else
    flag borrow;
    const word high = dword_sub(a, q, &borrow).high;
    const flag enough = _mm512_cmpge_epi64_mask(high, word_all(0));
    return (dword){_mm512_min_epu64(a.high, high), _mm512_mask_sub_epi64(a.low, enough, a.low, q.low)};
#endif
}

LANE_INLINE number number_all(const uint64_t *limbs)
{
    number x;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] = word_all(limbs[i]);
    return x;
}
