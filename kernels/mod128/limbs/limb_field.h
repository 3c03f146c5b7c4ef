/* The modulus in limbs, and what both kinds of twiddle need. limbs.h states the bounds. */
#pragma once
#include "limb_barrett.h"

enum { OFFSET_LOG = LIMB_BITS == 52 ? 9 : 7 };

/* With IFMA it is short by 2^-11, for the sake of quotient_of. */
#define RECIPROCAL_UNIT (LIMB_BITS == 52 ? 0x1p52 - 0x1p41 : 0x1p32)

/* Unsigned columns each borrow this from the next, to stay positive. */
#define COLUMN_BIAS (LIMB_BITS == 52 ? 0 : (uint64_t)1 << 63)

LANE_INLINE uint64_t bias_of(int column)
{
    return (column < LIMBS - 1 ? COLUMN_BIAS : 0) - (column > 0 ? COLUMN_BIAS >> LIMB_BITS : 0);
}

typedef struct twiddle twiddle;

typedef struct {
    number q, four_q, minus_q, offset;
    word offset_top; /* the offset's top limb, folded into the one below */
    word minus_inverse;
    dword whole_q;
    const double *weight;
    uint64_t reciprocal; /* a little under RECIPROCAL_UNIT over the top limb of a wide q; otherwise 0 */
    const twiddle *fixed;
} field;

static inline stored_limb limb_of(mod128_t value, int index)
{
    return (stored_limb)((uint64_t)(value >> LIMB_BITS * index) & LIMB_MASK);
}

LANE_INLINE field field_new(const mod128_ring *ring, const twiddle *fixed)
{
    uint64_t offset[LIMBS], four_q[LIMBS];
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        offset[i] = (ring->limbs.q[i] << OFFSET_LOG) + bias_of(i);
        four_q[i] = limb_of(4 * ring->barrett.q, i);
    }
    return (field){number_all(ring->limbs.q),
                   number_all(four_q),
                   number_all(ring->limbs.minus_q),
                   number_all(offset),
                   word_all(offset[LIMBS - 2] + (ring->limbs.q[LIMBS - 1] << OFFSET_LOG << LIMB_BITS)),
                   word_all(-ring->inverse & LIMB_MASK),
                   dword_all(ring->barrett.q),
                   ring->limbs.weight,
                   ring->barrett.q >> 120 ? (uint64_t)(ring->limbs.weight[LIMBS - 1] * RECIPROCAL_UNIT) : 0,
                   fixed};
}

LANE_INLINE number number_add(number a, number b)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        a.limb[i] = word_add(a.limb[i], b.limb[i]);
    return a;
}

LANE_INLINE number number_sub(number a, number b)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        a.limb[i] = word_sub(a.limb[i], b.limb[i]);
    return a;
}

LANE_INLINE number as_factor(number y)
{
    carry_columns(y.limb, 0, LIMBS - 1);
    CHECK_WORD_BELOW(y.limb[LIMBS - 1] & word_all(~(COLUMN_BIAS >> LIMB_BITS)),
                     (uint64_t)1 << (125 + OFFSET_LOG - LIMB_BITS * (LIMBS - 1)));
    return y;
}

/* Adds the multiple of q that clears the lowest column, and carries that column into the next.
 * With IFMA the column must have started at 2^52 - 1: its carry then rounds up, which is all that the low
 * half of m * q[0] would do. */
LANE_INLINE void montgomery_step(word *columns, const field *f)
{
#ifdef LIMBS_IFMA
    const word m = _mm512_madd52lo_epu64(f->minus_inverse, columns[0], f->minus_inverse), lowest = columns[0];
#else
    const word m = limb_factor(word_mul_32(columns[0], f->minus_inverse));
#endif
    UNROLLED
    for (int j = 0; j < LIMBS; j++)
        multiply_into(columns + j, m, f->q.limb[j], false);
#ifdef LIMBS_IFMA
    columns[0] = lowest;
#endif
    columns[1] = word_add(columns[1], limb_carry(columns[0]));
}
