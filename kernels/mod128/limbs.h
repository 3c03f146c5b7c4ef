/* Transform arithmetic on limbs. q is odd and below 2^124. There is room for no butterfly ever to compare.
 *
 * A twiddle w is stored once for each limb i, as w 2^(R (i + 1)) mod q. The limbs of y times those sum to
 * yw 2^R, and one Montgomery step removes the 2^R. With IFMA that takes 23 multiplies.
 *
 * A factor must lie in [0, 256q). A product lies in [0, Tq), with T just over the number of limbs: 3 or 5.
 * Forward, inputs start 128q up, and at most 22 products and 8q then move a number either way.
 * Back, a number is a sum of at most 8 products, and sums of 32 are shrunk.
 * A column of a 28-bit product is below 5.01 * 2^56, so 128 * 2^56 either way is enough there too. */
#pragma once
#include "limb_barrett.h"

enum { OFFSET_LOG = 7 };

/* Unsigned columns each borrow this from the next, to stay positive. */
#define COLUMN_BIAS (LIMB_BITS == 52 ? 0 : (uint64_t)1 << 63)

typedef struct {
    stored_limb limb[LIMBS][LIMBS];
} twiddle;

typedef struct {
    number q, minus_q, offset;
    word offset_top; /* the offset's top limb, folded into the one below */
    word minus_inverse;
    dword whole_q;
    const double *weight;
    uint64_t reciprocal; /* a little under 2^32 over the top limb of a wide q; otherwise 0 */
    const twiddle *fixed;
} field;

LANE_INLINE field field_new(const mod128_ring *ring, const twiddle *fixed)
{
    uint64_t offset[LIMBS];
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        offset[i] = (ring->limbs.q[i] << OFFSET_LOG) + (i < LIMBS - 1 ? COLUMN_BIAS : 0) -
                    (i > 0 ? COLUMN_BIAS >> LIMB_BITS : 0);
    return (field){number_all(ring->limbs.q),
                   number_all(ring->limbs.minus_q),
                   number_all(offset),
                   word_all(offset[LIMBS - 2] + (ring->limbs.q[LIMBS - 1] << OFFSET_LOG << LIMB_BITS)),
                   word_all(-ring->inverse & LIMB_MASK),
                   dword_all(ring->barrett.q),
                   ring->limbs.weight,
                   ring->barrett.q >> 120 ? (uint64_t)(ring->limbs.weight[LIMBS - 1] * 0x1p32) : 0,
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
                     (uint64_t)1 << (132 - LIMB_BITS * (LIMBS - 1)));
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

LANE_INLINE number number_of_columns(const word *columns)
{
    number x;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] = columns[i];
    return x;
}

LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    y = as_factor(y);
    if (LIMB_BITS != 52) /* or the compiler keeps all 25 limbs for the twiddle's next use, on the stack */
        __asm__ volatile("" : "+r"(w));
    word columns[LIMBS + 1];
    start_columns(columns, LIMBS + 1, 1);
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 0; j < LIMBS; j++)
            multiply_into(columns + j, y.limb[i], limb_all(w->limb[i][j]), i + j == 2 * LIMBS - 2);
    }
    montgomery_step(columns, f);
    return number_of_columns(columns + 1);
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
LANE_INLINE number lifted_factor(number difference, const field *f)
{
    if (LIMB_BITS == 52)
        return number_lift(difference, f);
    UNROLLED
    for (int i = 0; i < LIMBS - 1; i++)
        difference.limb[i] = word_add(difference.limb[i], i < LIMBS - 2 ? f->offset.limb[i] : f->offset_top);
    return difference;
}

LANE_INLINE number number_from(dword a)
{
    return split_limbs(a, true);
}

/* x / q, which is below 256, or one less. Doubles give that for a modulus of any width. */
LANE_INLINE word quotient_of(number x, const field *f)
{
#ifndef LIMBS_IFMA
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
    CHECK_WORD_BELOW(quotient, 256);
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

/* To [0, q). */
LANE_INLINE dword number_finish(number x, const field *f)
{
    x = less_quotient(x, f);
    const dword reduced = reduce_once(join_limbs(x.limb), f->whole_q);
    CHECK_BELOW(reduced, f->whole_q);
    return reduced;
}

static stored_limb limb_of(mod128_t value, int index)
{
    return (stored_limb)((uint64_t)(value >> LIMB_BITS * index) & LIMB_MASK);
}

static void set_twiddle(void *table, size_t index, mod128_t w, const table_source *source)
{
    for (int i = 0; i < LIMBS; i++) {
        const mod128_t shifted = mod128_times(source->ring, w, source->radix[i]);
        for (int j = 0; j < LIMBS; j++)
            ((twiddle *)table)[index].limb[i][j] = limb_of(shifted, j);
    }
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
        difference.limb[i] = word_sub(a, b);
        x->limb[i] = word_add(a, b);
    }
    number_put(y, number_times(lifted_factor(difference, f), w, f));
}

/* In the last three stages every lane would need twiddles of its own, which in the form above would not fit
 * the cache. So coefficient j of a block is multiplied by p^j, stored just once, as p^j 2^(RL) mod q. What is
 * left is the same eight-point transform for every block. That makes twelve products, as three stages would.
 */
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

/* Montgomery's full product of a factor and a number below 8q, in [0, 1.04q). */
LANE_INLINE number full_product(number y, number w, const field *f)
{
    word columns[2 * LIMBS];
    start_columns(columns, 2 * LIMBS, LIMBS);
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int k = 0; k < LIMBS; k++)
            multiply_into(columns + i + k, y.limb[k], w.limb[i], i + k == 2 * LIMBS - 2);
    }
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        montgomery_step(columns + i, f);
    return number_of_columns(columns + LIMBS);
}

/* y times p^j. */
LANE_INLINE number twist(number y, const tail *t, int j, const field *f)
{
    number w;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        w.limb[i] = limb_load(t->limb[j - 1][i]);
    return full_product(as_factor(y), w, f);
}

/* A butterfly whose twiddle is one. */
LANE_INLINE void plain_2(number *x, number *y)
{
    const number a = number_get(x), b = number_get(y);
    number_put(x, number_add(a, b));
    number_put(y, number_sub(a, b));
}

/* A butterfly of the eight-point transform. y is a difference, and so may be negative. */
LANE_INLINE void turn_and_add(number *x, number *y, int root, const field *f)
{
    number lifted = lifted_factor(number_get(y), f);
    forward_2(x, &lifted, f->fixed + root, f);
    number_put(y, lifted);
}

LANE_INLINE void twist_block(number v[8], const tail *t, const field *f)
{
    for (int j = 1; j < 8; j++)
        number_put(v + j, twist(number_get(v + j), t, j, f));
}

LANE_INLINE void forward_eight_outer(number v[8], const field *f)
{
    UNROLLED
    for (int j = 0; j < 2; j++) {
        inverse_2(v + 2 + j, v + 6 + j, f->fixed + FIXED_QUARTER, f);
        plain_2(v + j, v + 4 + j);
        plain_2(v + j, v + 2 + j);
        plain_2(v + 4 + j, v + 6 + j);
    }
}

LANE_INLINE void forward_eight_inner(number v[8], const field *f)
{
    turn_and_add(v + 2, v + 3, FIXED_QUARTER, f);
    turn_and_add(v + 4, v + 5, FIXED_EIGHTH, f);
    turn_and_add(v + 6, v + 7, FIXED_THREE_EIGHTHS, f);
    plain_2(v, v + 1);
}

/* From products. Every result has the first number added to it once, so lifting that lifts them all. */
LANE_INLINE void inverse_eight_inner(number v[8], const field *f)
{
    number_put(v, number_lift(number_get(v), f));
    inverse_2(v + 2, v + 3, f->fixed + FIXED_QUARTER, f);
    inverse_2(v + 4, v + 5, f->fixed + FIXED_EIGHTH, f);
    inverse_2(v + 6, v + 7, f->fixed + FIXED_THREE_EIGHTHS, f);
    plain_2(v, v + 1);
}

LANE_INLINE void inverse_eight_outer(number v[8], const field *f)
{
    UNROLLED
    for (int j = 0; j < 2; j++) {
        inverse_2(v + 4 + j, v + 6 + j, f->fixed + FIXED_QUARTER, f);
        plain_2(v + j, v + 2 + j);
        plain_2(v + j, v + 4 + j);
        plain_2(v + 2 + j, v + 6 + j);
    }
}

/* y / n, as y 2^R / n and a Montgomery step. It is below q + 137q / n, and so about as small as a product.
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

/* To products. It also divides by n, as the powers of p do. */
LANE_INLINE void untwist_block(number v[8], const tail *t, size_t n, const field *f)
{
    number_put(v, divided(number_get(v), n, f));
    for (int j = 1; j < 8; j++)
        number_put(v + j, twist(number_get(v + j), t, j, f));
}

#include "limb_passes.h"
