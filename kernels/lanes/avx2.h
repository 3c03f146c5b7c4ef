/* Four lanes: AVX2, with the 256-bit MQX in the builds that have it. A flag is all ones or zero. See lanes.h.
 */
#pragma once
#include <pisa/mqx256.h>

enum { LANES = 4 };
typedef __m256i word;
typedef __m256i flag;
#define NO_CARRY _mm256_setzero_si256()

LANE_INLINE word word_load(const void *from)
{
    return _mm256_loadu_si256((const word *)from);
}

LANE_INLINE void word_store(void *to, word a)
{
    _mm256_storeu_si256((word *)to, a);
}

LANE_INLINE word word_all(uint64_t value)
{
    return _mm256_set1_epi64x((long long)value);
}

LANE_INLINE word word_add(word a, word b)
{
    return _mm256_add_epi64(a, b);
}

LANE_INLINE word word_sub(word a, word b)
{
    return _mm256_sub_epi64(a, b);
}

LANE_INLINE void word_mul_wide(word *high, word *low, word a, word b)
{
    _mm256_mul_epi64(high, low, a, b);
}

LANE_INLINE word word_mul_low(word a, word b)
{
#if PISA_HAS_MQX256_MUL
    word high, low;
    word_mul_wide(&high, &low, a, b);
    return low;
#else
    const word cross = word_add(_mm256_mul_epu32(_mm256_shuffle_epi32(a, 0xf5), b),
                                _mm256_mul_epu32(a, _mm256_shuffle_epi32(b, 0xf5)));
    return word_add(_mm256_mul_epu32(a, b), _mm256_slli_epi64(cross, 32));
#endif
}

#define word_mul_quickest word_mul_low

LANE_INLINE word word_mul_high(word a, word b)
{
    word high, low;
    word_mul_wide(&high, &low, a, b);
    return high;
}

LANE_INLINE word word_adc(word a, word b, flag in, flag *out)
{
    return _mm256_adc_epi64(a, b, in, out);
}

LANE_INLINE word word_sbb(word a, word b, flag in, flag *out)
{
    return _mm256_sbb_epi64(a, b, in, out);
}

LANE_INLINE word word_adc_if(flag where, word a, word b, flag in)
{
    flag unused;
    return word_adc(a, _mm256_and_si256(b, where), _mm256_and_si256(in, where), &unused);
}

LANE_INLINE word word_add_if(flag where, word a, word b)
{
    return word_add(a, _mm256_and_si256(b, where));
}

LANE_INLINE word word_increment_if(flag where, word a)
{
    return word_sub(a, where);
}

LANE_INLINE flag word_top_bit(word a)
{
    return _mm256_cmpgt_epi64(_mm256_setzero_si256(), a);
}

LANE_INLINE word word_select(flag where, word set, word clear)
{
    return _mm256_blendv_epi8(clear, set, where);
}

LANE_INLINE word word_funnel(word high, word low, unsigned count)
{
    return _mm256_or_si256(_mm256_srlv_epi64(low, word_all(count)),
                           _mm256_sllv_epi64(high, word_all(64 - count)));
}

LANE_INLINE void word_interleave(word *first, word *second, word a, word b)
{
    const word even = _mm256_unpacklo_epi64(a, b), odd = _mm256_unpackhi_epi64(a, b);
    *first = _mm256_permute2x128_si256(even, odd, 0x20);
    *second = _mm256_permute2x128_si256(even, odd, 0x31);
}

LANE_INLINE void word_unpack(word *evens, word *odds, word a, word b)
{
    *evens = _mm256_unpacklo_epi64(a, b);
    *odds = _mm256_unpackhi_epi64(a, b);
}

LANE_INLINE void word_transpose(word rows[LANES])
{
    const word top[2] = {_mm256_unpacklo_epi64(rows[0], rows[1]), _mm256_unpackhi_epi64(rows[0], rows[1])};
    const word bottom[2] = {_mm256_unpacklo_epi64(rows[2], rows[3]), _mm256_unpackhi_epi64(rows[2], rows[3])};
    UNROLLED
    for (int i = 0; i < 2; i++) {
        rows[i] = _mm256_permute2x128_si256(top[i], bottom[i], 0x20);
        rows[i + 2] = _mm256_permute2x128_si256(top[i], bottom[i], 0x31);
    }
}

LANE_INLINE word word_mul_32(word a, word b)
{
#ifdef __clang__ /* which masks a factor ahead of a loop, forgets that it has, and multiplies all 64 bits */
    word product;
    __asm__("vpmuludq %2, %1, %0" : "=x"(product) : "x"(a), "x"(b));
    return product;
#else
    return _mm256_mul_epu32(a, b);
#endif
}

typedef __m256d real;

LANE_INLINE real real_all(double value)
{
    return _mm256_set1_pd(value);
}

LANE_INLINE real word_to_real(word a)
{
    const real shifter = _mm256_set1_pd(0x1p52);
    return _mm256_or_pd(_mm256_castsi256_pd(a), shifter) - shifter;
}

#ifdef __FMA__
LANE_INLINE real real_fma(real a, real b, real c)
{
    return _mm256_fmadd_pd(a, b, c);
}
#endif

LANE_INLINE real real_round(real a)
{
    return _mm256_round_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

LANE_INLINE real real_by_sign(real sign, real negative, real positive)
{
    return _mm256_blendv_pd(positive, negative, sign);
}
