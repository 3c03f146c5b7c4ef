/* A number of two words, modulo 2^128: what words.h and signed_words.h have in common. */
#pragma once
#include "../bounds.h"

enum { LIMBS = 2, LIMB_BITS = 64 };

typedef union {
    dword whole;
    word limb[LIMBS];
} number;

LANE_INLINE number number_from(dword a)
{
    return (number){a};
}

LANE_INLINE number number_add(number a, number b)
{
    return (number){dword_add(a.whole, b.whole)};
}

LANE_INLINE number number_sub(number a, number b)
{
    flag borrow;
    return (number){dword_sub(a.whole, b.whole, &borrow)};
}

static void set_modulus(mod128_ring *ring)
{
    ring->reciprocal = (uint64_t)(~(mod128_t)0 / ring->barrett.q);
}
