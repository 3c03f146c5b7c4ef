/* The last three stages work within blocks of eight coefficients. These give each lane a block of its own. */
#pragma once
#include "butterflies.h"

enum { BLOCK = 8 / LANES }; /* numbers in a block of eight coefficients */

/* Between eight words in the order of memory, and coefficient j of LANES blocks in word j. */
LANE_INLINE void exchange(word v[8], bool to_blocks)
{
    word all[BLOCK][LANES];
#define IN_ORDER(i) v[(i) % LANES * BLOCK + (i) / LANES]
#define COEFFICIENT(i) v[(i) / LANES * LANES + ELEMENT_IN_LANE((i) % LANES)]
    UNROLLED
    for (int i = 0; i < 8; i++)
        all[i / LANES][i % LANES] = to_blocks ? IN_ORDER(i) : COEFFICIENT(i);
    UNROLLED
    for (int i = 0; i < BLOCK; i++)
        word_transpose(all[i]);
    UNROLLED
    for (int i = 0; i < 8; i++)
        *(to_blocks ? &COEFFICIENT(i) : &IN_ORDER(i)) = all[i / LANES][i % LANES];
}

/* Does that to one limb of eight numbers. */
LANE_INLINE void exchange_limb(number v[8], int limb, bool to_blocks)
{
    word limbs[8];
    UNROLLED
    for (int k = 0; k < 8; k++)
        limbs[k] = (word)v[k].limb[limb];
    exchange(limbs, to_blocks);
    UNROLLED
    for (int k = 0; k < 8; k++)
        v[k].limb[limb] = (__typeof__(v->limb[0]))limbs[k];
}

LANE_INLINE void exchange_numbers(number v[8], bool to_blocks)
{
    UNROLLED
    for (int limb = 0; limb < LIMBS; limb++)
        exchange_limb(v, limb, to_blocks);
}

/* A block is 16 words. This is where LANES of them lie, from word `first` on, in the block of that lane. */
LANE_INLINE size_t words_of_block(size_t at, size_t lane, size_t first)
{
    return 2 * at * LANES + 16 * lane + first;
}

/* Eight numbers of the input, as coefficients of blocks. Two words are fewer to transpose than the limbs. */
LANE_INLINE void read_blocks(number v[8], const mod128_t *in, size_t at)
{
    UNROLLED
    for (size_t half = 0; half < 2; half++) {
        word words[8];
        UNROLLED
        for (size_t i = 0; i < 8; i++)
            words[i] =
                word_load((const uint64_t *)in + words_of_block(at, i % LANES, 8 * half + i / LANES * LANES));
        UNROLLED
        for (size_t i = 0; i < 8; i += LANES)
            word_transpose(words + i);
        UNROLLED
        for (size_t k = 0; k < 4; k++)
            number_put(v + 4 * half + k, number_from((dword){words[2 * k + 1], words[2 * k]}));
    }
}

/* The reverse, for the four numbers from `at` on: the first or the second half of the coefficients. */
LANE_INLINE void write_half_blocks(mod128_t *out, size_t at, const dword values[4])
{
    const size_t group = at / 8 * 8, half = at / 4 % 2;
    word words[8];
    UNROLLED
    for (size_t k = 0; k < 4; k++) {
        words[2 * k] = values[k].low;
        words[2 * k + 1] = values[k].high;
    }
    UNROLLED
    for (size_t i = 0; i < 8; i += LANES)
        word_transpose(words + i);
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        word_store((uint64_t *)out + words_of_block(group, i % LANES, 8 * half + i / LANES * LANES),
                   words[i]);
}
