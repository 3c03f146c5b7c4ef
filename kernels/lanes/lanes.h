/* The lane layer: a `word` is LANES unsigned 64-bit words, and a `flag` one bit for each. An algorithm
 * written over it serves every instruction set. Each set's header gives:
 *
 *   word_load, word_store, word_all    memory without alignment; one value in every lane
 *   word_add, word_sub, word_mul_low   modulo 2^64
 *   word_mul_quickest                  word_mul_low, by the widening multiply where that is quicker
 *   word_mul_wide, word_mul_high       the whole product; its high word
 *   word_adc, word_sbb                 with a carry or borrow in and out; NO_CARRY is none
 *   word_adc_if                        a + b + carry where the flag is set, and a elsewhere
 *   word_add_if, word_increment_if     the same for a + b, and for a + 1
 *   word_top_bit                       as a flag
 *   word_select                        one word where the flag is set, another elsewhere
 *   word_funnel                        the low word of (high:low) >> count, for count below 64
 *   word_interleave                    a0 b0 a1 b1 ... in two words
 *   word_unpack                        a0 b0 a2 b2 ... and a1 b1 a3 b3 ..., which undoes itself
 *   word_transpose                     of LANES words, in place
 *
 * and the vector sets, for arithmetic on limbs:
 *
 *   word_mul_32, word_shift            the product of the low halves; left, or right by a negative count
 *   real, real_all, word_to_real       LANES doubles; one value in every lane; from a word below 2^52
 *   real_fma, real_round               a b + c, rounded once; the nearest whole number
 *   real_by_sign                       one value where a third has its sign bit set, another elsewhere
 *
 * The default is AVX-512 with MQX, whose baseline build is plain AVX-512. */
#pragma once
#include <stddef.h>
#include <stdint.h>

typedef unsigned __int128 u128;

#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed" /* it is a hint, which clang cannot always take */
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif
#define LANE_INLINE static inline __attribute__((always_inline))

#if defined(LANES_SCALAR)
#include "scalar.h"
#elif defined(LANES_AVX2)
#include "avx2.h"
#else
#include "avx512.h"
#endif

#ifndef LANES_SCALAR
typedef uint64_t unsigned_word __attribute__((vector_size(sizeof(word))));

LANE_INLINE word word_shift(word a, int count)
{
    return count >= 0 ? (word)((unsigned_word)a << count) : (word)((unsigned_word)a >> -count);
}
#endif
