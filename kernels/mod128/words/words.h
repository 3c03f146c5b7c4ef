/* The forward transform's arithmetic on two unsigned words, for vectors with a widening multiply and a carry,
 * as MQX has. q is odd, and from 2^70 to 2^124. Numbers lie in [0, 2^127 + 8q).
 *
 * A twiddle w is stored once for each word of the other factor, as w and w 2^64 mod q, each with its ratio to
 * q, rounded up. The ratios give the quotient, as in Shoup's method, and it has one word and a carry.
 *
 * A product lies in (-2q, 2q), in two's complement, so a stage moves a number by under 2q either way. */
#pragma once
#include "tail_nodes.h"
#include "word_pair.h"

enum { LOW, HIGH, RATIO, PARTS };

typedef struct {
    uint64_t part[LIMBS][PARTS];
} twiddle;

typedef struct {
    dword q, minus_q, q2, minus_q2, q4, minus_q4, q6;
    word reciprocal;
    const twiddle *fixed;
} field;

LANE_INLINE field field_new(const mod128_ring *ring, const twiddle *fixed)
{
    const u128 q = ring->barrett.q;
    return (field){dword_all(q),
                   dword_all(-q),
                   dword_all(2 * q),
                   dword_all(-(2 * q)),
                   dword_all(4 * q),
                   dword_all(-(4 * q)),
                   dword_all(6 * q),
                   word_all(ring->reciprocal),
                   fixed};
}

/* a b modulo 2^128. */
LANE_INLINE dword word_times(word a, word low, word high)
{
    const dword product = dword_product(a, low);
    return (dword){word_add(product.high, word_mul_quickest(a, high)), product.low};
}

/* For any y. Each half of the quotient errs by under one either way. */
LANE_INLINE number shoup(dword y, const word first[PARTS], const word second[PARTS], const field *f)
{
    flag carry;
    const word quotient =
        word_adc(word_mul_high(y.low, first[RATIO]), word_mul_high(y.high, second[RATIO]), NO_CARRY, &carry);
    dword sum =
        dword_add(word_times(y.low, first[LOW], first[HIGH]), word_times(y.high, second[LOW], second[HIGH]));
    sum.high = word_add_if(carry, sum.high, f->minus_q.low);
    return (number){dword_add(sum, word_times(quotient, f->minus_q.low, f->minus_q.high))};
}

LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    word parts[LIMBS][PARTS];
    UNROLLED
    for (int i = 0; i < LIMBS * PARTS; i++)
        parts[i / PARTS][i % PARTS] = word_all(w->part[i / PARTS][i % PARTS]);
    return shoup(y.whole, parts[0], parts[1], f);
}

LANE_INLINE dword towards_middle(dword x, dword up, dword down)
{
    const flag large = word_top_bit(x.high);
    return dword_add(x,
                     (dword){word_select(large, down.high, up.high), word_select(large, down.low, up.low)});
}

/* To [4q, 2^127 + 4q), which has room for two stages; or to [6q, 2^127 + 2q), which has room for a `third`.
 */
LANE_INLINE number settled(number x, bool third, const field *f)
{
    const dword once = towards_middle(x.whole, f->q4, f->minus_q4);
    return (number){third ? towards_middle(once, f->q2, f->minus_q2) : once};
}

LANE_INLINE number number_lift(number x, const field *f)
{
    return (number){dword_add(x.whole, f->q6)};
}

/* To [0, 2q). The high word gives the quotient or one less: rounding the reciprocal costs under 0.98, and the
 * low word under 1/64. */
LANE_INLINE dword nearly_reduced(number x, const field *f)
{
    const word quotient = word_mul_high(x.whole.high, f->reciprocal);
    return dword_add(x.whole, word_times(quotient, f->minus_q.low, f->minus_q.high));
}

LANE_INLINE dword fully_reduced(dword a, const field *f)
{
    return dword_reduce(a, f->q);
}

/* `next` is value 2^64 mod q, so modulo 2^64 a multiply finds the ratio rounded down. A ratio of 2^64 does
 * not fit, so it is stored as 0, with value - q. */
static void set_part(uint64_t part[PARTS], mod128_t value, mod128_t next, const mod128_ring *ring)
{
    part[RATIO] = -(uint64_t)next * ring->inverse + 1;
    value -= part[RATIO] == 0 ? ring->barrett.q : 0;
    part[LOW] = (uint64_t)value;
    part[HIGH] = (uint64_t)(value >> 64);
}

static void set_twiddle(void *table, size_t index, mod128_t w, const table_source *source)
{
    const mod128_ring *ring = source->ring;
    const mod128_t once = mod128_times(ring, w, source->radix[0]);
    twiddle *const to = (twiddle *)table + index;
    set_part(to->part[0], w, once, ring);
    set_part(to->part[1], once, mod128_times(ring, w, source->radix[1]), ring);
}

LANE_INLINE number input_times(dword a, const twiddle *w, const field *f)
{
    return number_times(number_from(a), w, f);
}
