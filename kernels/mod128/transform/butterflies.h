/* What butterflies are made of, over any of four arithmetics. A file chooses one before its includes. Each
 * gives:
 *
 *   number, field, twiddle     LANES lazily reduced numbers; the modulus in every lane; a constant factor
 *   number_add, number_sub     without reduction
 *   number_times               a "product": small, for any number within the bounds
 *   tail                       the twiddles of the last three stages
 *   number_from, input_times   an input; its product
 *   number_lift                adds the multiple of q, if any, that keeps differences from going negative
 *
 * and states the bounds that make these safe. */
#pragma once
#if defined(ARITHMETIC_WORDS)
#include "../words/words.h"
#elif defined(ARITHMETIC_SIGNED)
#include "../words/signed_words.h"
#elif defined(ARITHMETIC_IFMA)
#include "../ifma/ifma_numbers.h"
#else
#include "../doubles/double_numbers.h"
#endif

/* A compiler may copy a whole struct in narrower pieces, which stalls later loads. */
LANE_INLINE number number_get(const number *from)
{
    number x;
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] = from->limb[i];
    return x;
}

LANE_INLINE void number_put(number *to, number x)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        to->limb[i] = x.limb[i];
}

/* The empty asm keeps the compiler from loading the twiddle ahead of a loop, only to spill it. */
LANE_INLINE const twiddle *twiddle_at(const twiddle *nodes, size_t node)
{
    const twiddle *w = nodes + node;
    __asm__ volatile("" : "+r"(w));
    return w;
}

/* A butterfly whose twiddle is one, on values that are not yet in their places. */
LANE_INLINE void put_plain_2(number *sum, number *difference, number x, number y)
{
    number_put(sum, number_add(x, y));
    number_put(difference, number_sub(x, y));
}

/* The second result of the inverse butterfly. The twiddle is read anew, or the compiler keeps it and spills
 * the numbers. */
LANE_INLINE number turned_difference(number x, number y, const twiddle *w, const field *f)
{
    return number_times(number_lift(number_sub(x, y), f), twiddle_at(w, 0), f);
}
