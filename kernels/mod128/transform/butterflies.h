/* The forward butterfly, over any of three arithmetics. A file chooses one before its includes. Each gives:
 *
 *   number, field, twiddle     LANES lazily reduced numbers; the modulus in every lane; a constant factor
 *   number_add, number_sub     without reduction
 *   number_times               a "product": small, for any number within the bounds
 *   tail                       the twiddles of the last three stages
 *   number_from, input_times   an input; its product
 *   forward_enter              readies one to be the x of the first butterfly
 *   number_finish              an output
 *
 * and states the bounds that make these safe. */
#pragma once
#if defined(ARITHMETIC_WORDS)
#include "../words/words.h"
#elif defined(ARITHMETIC_SIGNED)
#include "../words/signed_words.h"
#else
#include "../limbs/limbs.h"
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

/* Cooley and Tukey's: (x, y) becomes (x + wy, x - wy). */
LANE_INLINE void forward_2(number *x, number *y, const twiddle *w, const field *f)
{
    const number product = number_times(number_get(y), w, f);
    const number given = number_get(x);
    number_put(y, number_sub(given, product));
    number_put(x, number_add(given, product));
}
