/* The modulus in limbs of 52 bits, and sums. ifma_numbers.h states the bounds. */
#pragma once
#include "ifma_columns.h"

enum { OFFSET_LOG = 9 };

/* It is short by 2^-11, for the sake of quotient_of. */
#define RECIPROCAL_UNIT (0x1p52 - 0x1p41)

typedef struct twiddle twiddle;

typedef struct {
    number q, four_q, minus_q, offset;
    word minus_inverse;
    dword whole_q;
    const double *weight;
    uint64_t reciprocal; /* a little under RECIPROCAL_UNIT over the top limb of a wide q; otherwise 0 */
    const twiddle *fixed;
} field;

static inline uint64_t limb_of(mod128_t value, int index)
{
    return (uint64_t)(value >> LIMB_BITS * index) & LIMB_MASK;
}

static void set_modulus(mod128_ring *ring)
{
    const mod128_t q = ring->barrett.q;
    limb_modulus m = {.skip = 0};
    double weight = (1 - 0x1p-30) / (double)q, dropped = 0;
    for (int i = 0; i < LIMBS; i++) {
        m.q[i] = limb_of(q, i);
        m.minus_q[i] = (uint64_t)(-(__int128)q >> LIMB_BITS * i) & LIMB_MASK;
        m.weight[i] = weight;
        if (((mod128_t)1 << LIMB_BITS * i) < q) {
            m.skip = i;
            dropped = weight;
        }
        weight *= 0x1p52;
    }
    mod128_t rest = 1;
    double from_mu = (double)q * (double)q;
    for (int bit = LIMB_BITS * (m.skip + LIMBS); bit-- > 0;) {
        rest *= 2;
        from_mu /= 2;
        if (rest >= q) {
            rest -= q;
            m.mu[bit / LIMB_BITS] |= (uint64_t)1 << bit % LIMB_BITS;
        }
    }
    /* The dropped limbs cost the estimate under 2^(52 skip) / q, and rounding mu under q^2 / 2^(52 (skip +
     * 3)). */
    m.twice = dropped + from_mu > 0.99;
    ring->limbs = m;
}

LANE_INLINE field field_new(const mod128_ring *ring, const twiddle *fixed)
{
    uint64_t offset[LIMBS], four_q[LIMBS];
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        offset[i] = ring->limbs.q[i] << OFFSET_LOG;
        four_q[i] = limb_of(4 * ring->barrett.q, i);
    }
    return (field){number_all(ring->limbs.q),
                   number_all(four_q),
                   number_all(ring->limbs.minus_q),
                   number_all(offset),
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
    CHECK_WORD_BELOW(y.limb[LIMBS - 1], (uint64_t)1 << (125 + OFFSET_LOG - LIMB_BITS * (LIMBS - 1)));
    return y;
}
