/* 128-bit numbers as two words, in every lane. On one lane the carry chains are assembly: compilers take a
 * carry out of the flags between the two halves, and may turn a select into a branch. */
#pragma once
#include "lanes.h"

#ifdef __clang__ /* which would always choose memory */
#define OPERAND "re"
#else
#define OPERAND "rme"
#endif

typedef struct {
    word high, low;
} dword;

LANE_INLINE dword dword_all(u128 value)
{
    return (dword){word_all((uint64_t)(value >> 64)), word_all((uint64_t)value)};
}

/* Modulo 2^128. */
LANE_INLINE dword dword_add(dword a, dword b)
{
#ifdef LANES_SCALAR
    __asm__("add %2, %0\n\tadc %3, %1" : "+&r"(a.low), "+r"(a.high) : OPERAND(b.low), OPERAND(b.high) : "cc");
    return a;
#else
    flag carry;
    const word low = word_adc(a.low, b.low, NO_CARRY, &carry);
    return (dword){word_adc(a.high, b.high, carry, &carry), low};
#endif
}

/* Modulo 2^128, with the flag set where a < b. */
LANE_INLINE dword dword_sub(dword a, dword b, flag *borrow)
{
#ifdef LANES_SCALAR
    __asm__("sub %3, %0\n\tsbb %4, %1"
            : "+&r"(a.low), "+r"(a.high), "=@ccc"(*borrow)
            : OPERAND(b.low), OPERAND(b.high));
    return a;
#else
    const word low = word_sbb(a.low, b.low, NO_CARRY, borrow);
    return (dword){word_sbb(a.high, b.high, *borrow, borrow), low};
#endif
}

LANE_INLINE dword dword_product(word a, word b)
{
    dword product;
    word_mul_wide(&product.high, &product.low, a, b);
    return product;
}

/* a - q, or a if that is less than q. The borrow of the whole subtraction decides; the high words alone
 * cannot. */
LANE_INLINE dword dword_reduce(dword a, dword q)
{
#ifdef LANES_SCALAR
    dword less = a;
    __asm__("sub %4, %2\n\tsbb %5, %3\n\tcmovnc %2, %0\n\tcmovnc %3, %1"
            : "+r"(a.low), "+r"(a.high), "+&r"(less.low), "+&r"(less.high)
            : OPERAND(q.low), OPERAND(q.high)
            : "cc");
    return a;
#else
    flag small;
    const dword less = dword_sub(a, q, &small);
    return (dword){word_select(small, a.high, less.high), word_select(small, a.low, less.low)};
#endif
}

#ifdef LANES_SCALAR
/* From [-q, q) in two's complement to [0, q). Adding q carries only if a is negative. */
LANE_INLINE dword dword_raise(dword a, dword q)
{
    dword more = a;
    __asm__("add %4, %2\n\tadc %5, %3\n\tcmovc %2, %0\n\tcmovc %3, %1"
            : "+r"(a.low), "+r"(a.high), "+&r"(more.low), "+&r"(more.high)
            : OPERAND(q.low), OPERAND(q.high)
            : "cc");
    return a;
}
#endif

LANE_INLINE dword add_mod(dword a, dword b, dword q)
{
    return dword_reduce(dword_add(a, b), q);
}

LANE_INLINE dword sub_mod(dword a, dword b, dword q)
{
    flag negative;
    const dword difference = dword_sub(a, b, &negative);
#ifdef LANES_SCALAR
    return dword_raise(difference, q);
#else
    flag carry;
    const word raised = word_adc(difference.low, q.low, NO_CARRY, &carry);
    return (dword){word_adc_if(negative, difference.high, q.high, carry),
                   word_select(negative, raised, difference.low)};
#endif
}

/* LANES numbers from a plain array, with no alignment. The cheapest shuffle leaves them in this order. */
#define ELEMENT_IN_LANE(lane) ((lane) / 2 + (lane) % 2 * (LANES / 2))

LANE_INLINE dword dword_load_plain(const u128 *from)
{
    dword a;
    word_unpack(&a.low, &a.high, word_load(from), word_load((const char *)from + sizeof(word)));
    return a;
}

LANE_INLINE void dword_store_plain(u128 *to, dword a)
{
    word first, second;
    word_unpack(&first, &second, a.low, a.high);
    word_store(to, first);
    word_store((char *)to + sizeof(word), second);
}

/* Numbers as the paper stores them: high words in one array, low words in another. */
typedef struct {
    uint64_t *high, *low;
} split_array;

LANE_INLINE dword dword_load(split_array from, size_t at)
{
    return (dword){word_load(from.high + at), word_load(from.low + at)};
}

LANE_INLINE void dword_store(split_array to, size_t at, dword a)
{
    word_store(to.high + at, a.high);
    word_store(to.low + at, a.low);
}
