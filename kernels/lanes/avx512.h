/* Eight lanes: AVX-512, with MQX in the builds that have it. See lanes.h. */
#pragma once
#include <pisa/mqx.h>

enum { LANES = 8 };
typedef __m512i word;
typedef __mmask8 flag;
#define NO_CARRY ((flag)0)

LANE_INLINE word word_load(const void *from)
{
    return _mm512_loadu_si512(from);
}

LANE_INLINE void word_store(void *to, word a)
{
    _mm512_storeu_si512(to, a);
}

LANE_INLINE word word_all(uint64_t value)
{
    return _mm512_set1_epi64((long long)value);
}

LANE_INLINE word word_add(word a, word b)
{
    return _mm512_add_epi64(a, b);
}

LANE_INLINE word word_sub(word a, word b)
{
    return _mm512_sub_epi64(a, b);
}

LANE_INLINE word word_mul_low(word a, word b)
{
    return _mm512_mullo_epi64(a, b);
}

LANE_INLINE void word_mul_wide(word *high, word *low, word a, word b)
{
    _mm512_mul_epi64(high, low, a, b);
}

/* vpmullq is one operation on AMD's cores, which alone have SSE4a, and three on Intel's. */
LANE_INLINE word word_mul_quickest(word a, word b)
{
#if PISA_HAS_MQX_MUL && !defined(__SSE4A__)
    word high, low;
    word_mul_wide(&high, &low, a, b);
    return low;
#else
    return word_mul_low(a, b);
#endif
}

LANE_INLINE word word_mul_high(word a, word b)
{
#if PISA_HAS_MQX_MULHI
    return _mm512_mulhi_epu64(a, b);
#else
    word high, low;
    word_mul_wide(&high, &low, a, b);
    return high;
#endif
}

LANE_INLINE word word_adc(word a, word b, flag in, flag *out)
{
    return _mm512_adc_epi64(a, b, in, out);
}

LANE_INLINE word word_sbb(word a, word b, flag in, flag *out)
{
    return _mm512_sbb_epi64(a, b, in, out);
}

LANE_INLINE word word_adc_if(flag where, word a, word b, flag in)
{
    return _mm512_mask_adc_epi64(a, b, in, where);
}

LANE_INLINE word word_add_if(flag where, word a, word b)
{
    return _mm512_mask_add_epi64(a, where, a, b);
}

LANE_INLINE word word_increment_if(flag where, word a)
{
    return _mm512_mask_sub_epi64(a, where, a, word_all(UINT64_MAX));
}

LANE_INLINE flag word_top_bit(word a)
{
    return _mm512_movepi64_mask(a);
}

LANE_INLINE word word_select(flag where, word set, word clear)
{
    return _mm512_mask_blend_epi64(where, clear, set);
}

LANE_INLINE word word_funnel(word high, word low, unsigned count)
{
#ifdef __AVX512VBMI2__
    return _mm512_shrdv_epi64(low, high, word_all(count));
#else
    return _mm512_or_si512(_mm512_srlv_epi64(low, word_all(count)),
                           _mm512_sllv_epi64(high, word_all(64 - count)));
#endif
}

LANE_INLINE void word_interleave(word *first, word *second, word a, word b)
{
    *first = _mm512_permutex2var_epi64(a, _mm512_set_epi64(11, 3, 10, 2, 9, 1, 8, 0), b);
    *second = _mm512_permutex2var_epi64(a, _mm512_set_epi64(15, 7, 14, 6, 13, 5, 12, 4), b);
}

LANE_INLINE void word_unpack(word *evens, word *odds, word a, word b)
{
    *evens = _mm512_unpacklo_epi64(a, b);
    *odds = _mm512_unpackhi_epi64(a, b);
}

LANE_INLINE void word_transpose(word rows[LANES])
{
    UNROLLED
    for (int i = 0; i < LANES; i += 2)
        word_unpack(&rows[i], &rows[i + 1], rows[i], rows[i + 1]);
    UNROLLED
    for (int gap = 2; gap < LANES; gap *= 2) {
        UNROLLED
        for (int i = 0; i < LANES; i++)
            if (!(i & gap)) {
                const word a = rows[i], b = rows[i + gap];
                rows[i] = _mm512_shuffle_i64x2(a, b, 0x88);
                rows[i + gap] = _mm512_shuffle_i64x2(a, b, 0xdd);
            }
    }
}

LANE_INLINE word word_mul_32(word a, word b)
{
#if defined(__clang__) && !defined(PISA_PORTABLE) /* as in avx2.h */
    word product;
    __asm__("vpmuludq %2, %1, %0" : "=v"(product) : "v"(a), "v"(b));
    return product;
#else
    return _mm512_mul_epu32(a, b);
#endif
}

typedef __m512d real;

LANE_INLINE real real_all(double value)
{
    return _mm512_set1_pd(value);
}

/* This one takes any signed word. */
LANE_INLINE real word_to_real(word a)
{
    return _mm512_cvtepi64_pd(a);
}

LANE_INLINE real real_fma(real a, real b, real c)
{
    return _mm512_fmadd_pd(a, b, c);
}

LANE_INLINE real real_round(real a)
{
    return _mm512_roundscale_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

LANE_INLINE real real_by_sign(real sign, real negative, real positive)
{
    return _mm512_mask_blend_pd(word_top_bit((word)sign), positive, negative);
}
