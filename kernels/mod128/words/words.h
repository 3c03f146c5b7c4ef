/* The forward transform's arithmetic on two unsigned words, for vectors with a widening multiply and a carry,
 * as MQX has. q is odd and below 2^124, so a number has room for 16q.
 *
 * A twiddle w is stored as w 2^64 and w 2^128 mod q. Then y.low and y.high times those sum to yw 2^64, and
 * one Montgomery step removes the 2^64: seven multiplies, where Shoup's method needs nine.
 *
 * A product lies in (-q, 2q), in two's complement, so a stage moves a number by under 2q either way. */
#pragma once
#include "tail_nodes.h"
#include "word_pair.h"

typedef struct {
    uint64_t part[4]; /* the low and high words of w 2^64, then of w 2^128 */
} twiddle;

typedef struct {
    dword q, q2, q4, q6, q8;
    word inverse;
    const twiddle *fixed;
} field;

LANE_INLINE field field_new(const mod128_ring *ring, const twiddle *fixed)
{
    const u128 q = ring->barrett.q;
    return (field){dword_all(q),
                   dword_all(2 * q),
                   dword_all(4 * q),
                   dword_all(6 * q),
                   dword_all(8 * q),
                   word_all(ring->inverse),
                   fixed};
}

/* For any y. The three terms are each below q once divided by 2^64, and their lowest words cancel. */
LANE_INLINE number montgomery(dword y, const word w[4], const field *f)
{
    const word zero = word_all(0);
    const dword a = dword_product(y.low, w[0]), b = dword_product(y.high, w[2]);
    const dword lows = dword_add(a, (dword){zero, b.low}); /* a.high <= 2^64 - 2, so this fits */
    const word m = word_mul_low(lows.low, f->inverse);
    const dword sum = dword_add(dword_add(dword_product(y.low, w[1]), (dword){zero, lows.high}),
                                dword_add(dword_product(y.high, w[3]), (dword){zero, b.high}));
    const dword multiple = dword_add(dword_product(m, f->q.high), (dword){zero, word_mul_high(m, f->q.low)});
    return number_sub(number_from(sum), number_from(multiple));
}

LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    return montgomery(
        y.whole,
        (word[]){word_all(w->part[0]), word_all(w->part[1]), word_all(w->part[2]), word_all(w->part[3])}, f);
}

/* To [4q, 12q), which has room for two stages. */
LANE_INLINE number settled(number x, const field *f)
{
    return (number){dword_add(dword_reduce(x.whole, f->q8), f->q4)};
}

/* To [6q, 10q), which has room for three. */
LANE_INLINE number well_settled(number x, const field *f)
{
    return (number){dword_add(dword_reduce(dword_reduce(x.whole, f->q8), f->q4), f->q6)};
}

LANE_INLINE number forward_enter(number x, const field *f)
{
    return (number){dword_add(x.whole, f->q6)};
}

/* To [0, q). */
LANE_INLINE dword number_finish(number x, const field *f)
{
    return dword_reduce(dword_reduce(dword_reduce(dword_reduce(x.whole, f->q8), f->q4), f->q2), f->q);
}

static void set_twiddle(void *table, size_t index, mod128_t w, const table_source *source)
{
    const mod128_t shifted[2] = {mod128_times(source->ring, w, source->radix[0]),
                                 mod128_times(source->ring, w, source->radix[1])};
    __builtin_memcpy((twiddle *)table + index, shifted, sizeof shifted);
}

LANE_INLINE number input_times(dword a, const twiddle *w, const field *f)
{
    return number_times(number_from(a), w, f);
}
