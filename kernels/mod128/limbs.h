/* Transform arithmetic on limbs. q is odd and below 2^124. There is room for no butterfly ever to compare.
 *
 * The offset is 128q on 28-bit limbs, and 512q with IFMA. A factor must be below twice that, and not
 * negative. A product lies in [0, Tq), with T just over 5, or 12 with IFMA. Forward, inputs start at the
 * offset, and at most 22 products and 8q then move a number either way. Back, a number is a sum of at most 8
 * products, and sums of 32 are shrunk.
 *
 * A 28-bit column has 128 * 2^56 of room either way. Forward, 19 products of under 5.01 * 2^56 move it before
 * the tails renew it. Back, a difference is between sums of at most 16, each of under 7.02 * 2^56. */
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

#ifdef LIMBS_IFMA
#include "ifma_twiddles.h"
#else
#include "limb_twiddles.h"
#endif

LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    return factor_times(as_factor(y), w, f);
}

LANE_INLINE number number_lift(number difference, const field *f)
{
    return number_add(difference, f->offset);
}

LANE_INLINE number forward_enter(number x, const field *f)
{
    return number_lift(x, f);
}

/* number_lift, for a difference that will only be multiplied. Without IFMA the offset's top limb comes with
 * the carry from below, which saves an add. That carry also brings the bias, above the bits that are read. */
LANE_INLINE word lifted_limb(word difference, int i, const field *f)
{
    if (LIMB_BITS == 52 || i < LIMBS - 2)
        difference = word_add(difference, f->offset.limb[i]);
    else if (i == LIMBS - 2)
        difference = word_add(difference, f->offset_top);
    PISA_OPAQUE(difference); /* or the compiler moves these adds into the chain of carries */
    return difference;
}

LANE_INLINE number lifted_factor(number difference, const field *f)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        difference.limb[i] = lifted_limb(difference.limb[i], i, f);
    return difference;
}

LANE_INLINE number number_from(dword a)
{
    return split_limbs(a, true);
}

LANE_INLINE number input_times(dword a, const twiddle *w, const field *f)
{
    return factor_times(split_limbs(a, false), w, f);
}

/* x / q or one less, for x within a factor's bounds. Doubles give that for a modulus of any width. */
LANE_INLINE word quotient_of(number x, const field *f)
{
#ifdef LIMBS_IFMA
    /* The lower limbs hold under q / 64 either way. They are negative only forward, where x is over 200q, and
     * so the reciprocal's shortfall is the greater. */
    if (f->reciprocal)
        return _mm512_madd52hi_epu64(word_all(0), x.limb[2], word_all(f->reciprocal));
#else
    if (f->reciprocal) { /* the top limb is short by under 2, and q's is at least 256 */
        const word top = word_add(x.limb[4], limb_carry(word_add(x.limb[3], limb_carry(x.limb[2]))));
        return word_shift(word_mul_32(top, word_all(f->reciprocal)), -32);
    }
    x = as_factor(x);
#endif
    real estimate = word_to_real(x.limb[0]) * f->weight[0];
    UNROLLED
    for (int i = 1; i < LIMBS; i++)
        estimate += word_to_real(x.limb[i]) * f->weight[i];
    return real_to_word(estimate);
}

/* To [0, 2q) modulo 2^(RL), with the carries still to be made. */
LANE_INLINE number less_quotient(number x, const field *f)
{
    const word quotient = quotient_of(x, f);
    CHECK_WORD_BELOW(quotient, 2 << OFFSET_LOG);
    UNROLLED
    for (int j = 0; j < LIMBS; j++)
        multiply_into(x.limb + j, quotient, f->minus_q.limb[j], j == LIMBS - 1);
    return x;
}

/* Makes a long sum as small as a product. */
LANE_INLINE number number_shrink(number x, const field *f)
{
    x = less_quotient(x, f);
    carry_columns(x.limb, 0, LIMBS - 1);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] = limb_clean(x.limb[i]);
    return x;
}

/* To [0, 2q). */
LANE_INLINE dword nearly_reduced(number x, const field *f)
{
    return join_limbs(less_quotient(x, f));
}

/* From there to [0, q). */
LANE_INLINE dword fully_reduced(dword a, const field *f)
{
    const dword reduced = reduce_once(a, f->whole_q);
    CHECK_BELOW(reduced, f->whole_q);
    return reduced;
}

LANE_INLINE dword number_finish(number x, const field *f)
{
    return fully_reduced(nearly_reduced(x, f), f);
}

#include "butterflies.h"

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

#ifdef LIMBS_IFMA
#include "ifma_passes.h"
#else
#include "limb_passes.h"
#endif
