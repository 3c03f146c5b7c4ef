/* One lane, in unsigned __int128. A flag is 0 or 1. See lanes.h. */
#pragma once

enum { LANES = 1 };
typedef uint64_t word;
typedef uint64_t flag;
#define NO_CARRY ((flag)0)

LANE_INLINE word word_load(const void *from)
{
    word a;
    __builtin_memcpy(&a, from, sizeof a);
    return a;
}

LANE_INLINE void word_store(void *to, word a)
{
    __builtin_memcpy(to, &a, sizeof a);
}

LANE_INLINE word word_all(uint64_t value)
{
    return value;
}

LANE_INLINE word word_add(word a, word b)
{
    return a + b;
}

LANE_INLINE word word_sub(word a, word b)
{
    return a - b;
}

LANE_INLINE void word_mul_wide(word *high, word *low, word a, word b)
{
#ifdef __clang__
    const unsigned __int128 product = (unsigned __int128)a * b;
    *high = (word)(product >> 64);
    *low = (word)product;
#else /* gcc keeps an __int128 in a pair of registers, and spills to find one */
    __asm__("mulq %3" : "=a"(*low), "=d"(*high) : "%0"(a), "rm"(b) : "cc");
#endif
}

LANE_INLINE word word_mul_low(word a, word b)
{
    return a * b;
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
    const unsigned __int128 sum = (unsigned __int128)a + b + in;
    *out = (flag)(sum >> 64);
    return (word)sum;
}

LANE_INLINE word word_sbb(word a, word b, flag in, flag *out)
{
    const unsigned __int128 difference = (unsigned __int128)a - b - in;
    *out = (flag)(difference >> 127);
    return (word)difference;
}

LANE_INLINE word word_adc_if(flag where, word a, word b, flag in)
{
    word mask = -where;
    __asm__("" : "+r"(mask));
    return a + ((b + in) & mask);
}

LANE_INLINE word word_add_if(flag where, word a, word b)
{
    return word_adc_if(where, a, b, NO_CARRY);
}

LANE_INLINE word word_increment_if(flag where, word a)
{
    return a + where;
}

LANE_INLINE flag word_top_bit(word a)
{
    return a >> 63;
}

LANE_INLINE word word_select(flag where, word set, word clear)
{
    word mask = -where;
    __asm__("" : "+r"(mask)); /* or it may become a branch */
    return clear ^ ((set ^ clear) & mask);
}

LANE_INLINE word word_funnel(word high, word low, unsigned count)
{
#ifdef __clang__
    return (word)(((unsigned __int128)high << 64 | low) >> (count & 63));
#else /* gcc provides for counts over 63 all the same */
    __asm__("shrd %b2, %1, %0" : "+r"(low) : "r"(high), "cJ"(count & 63) : "cc");
    return low;
#endif
}

LANE_INLINE void word_interleave(word *first, word *second, word a, word b)
{
    *first = a;
    *second = b;
}

LANE_INLINE void word_unpack(word *evens, word *odds, word a, word b)
{
    word_interleave(evens, odds, a, b);
}

LANE_INLINE void word_transpose(word rows[LANES])
{
    (void)rows;
}
