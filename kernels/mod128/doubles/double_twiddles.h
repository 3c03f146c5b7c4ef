/* The modulus in doubles, and products by a twiddle.
 *
 * A twiddle w is stored once for each limb of the other factor, as w B^i mod q, each with its ratio to q. The
 * ratios give the quotient, as in Shoup's method, and it has only one limb.
 *
 * The "weight" of a number is (|y0| + |y1| + |y2|) / B. That of a factor must be under 1000; say it is S. The
 * product then lies within (1 + S / 683) q / 2 of zero. Its limbs are at most 2B, (2 + S / 2) B and
 * (1 + S / 683) B. No denormal can arise. */
#pragma once
#include "double_columns.h"

typedef double_twiddle twiddle;

typedef struct {
    number minus_q;
    number raising;         /* q plus the addends that pack a number */
    real inverse, clearing; /* 1 / q, as a fraction and modulo B */
    dword whole_q;
    const twiddle *fixed;
} field;

#ifdef MOD128_CHECK
static inline void check_weight(number x)
{
    for (int lane = 0; lane < LANES; lane++)
        assert(__builtin_fabs(x.limb[0][lane]) + __builtin_fabs(x.limb[1][lane]) +
                   __builtin_fabs(x.limb[2][lane]) <
               1000 * RADIX);
}
#define CHECK_WEIGHT(x) check_weight(x)
#else
#define CHECK_WEIGHT(x) ((void)0)
#endif

/* The residue modulo B that is nearest zero. */
LANE_INLINE int64_t lowest_limb(uint64_t value)
{
    return (int64_t)(value << (64 - LIMB_BITS)) >> (64 - LIMB_BITS);
}

/* The lowest limb lies within B / 2 of `target`, and the next within B / 2 of zero. */
static void set_limbs(double limbs[LIMBS], __int128 value, int64_t target)
{
    for (int i = 0; i < LIMBS - 1; i++, target = 0) {
        const int64_t limb = target + lowest_limb((uint64_t)value - (uint64_t)target);
        limbs[i] = (double)limb;
        value = (value - limb) >> LIMB_BITS;
    }
    limbs[LIMBS - 1] = (double)(int64_t)value;
}

/* Row i gets a lowest limb near that of its ratio times q. So the lowest column mostly cancels, and its carry
 * is small. */
static void set_row(twiddle *to, int i, mod128_t shifted, const mod128_ring *ring)
{
    const __int128 value = centred(shifted, ring);
    to->ratio[i] = (double)value / (double)ring->barrett.q;
    set_limbs(to->limb[i], value, (int64_t)(-to->ratio[i] * ring->doubles.own.minus_q[0]));
}

static void set_twiddle(void *table, size_t index, mod128_t w, const table_source *source)
{
    for (int i = 0; i < LIMBS; i++)
        set_row((twiddle *)table + index, i, i ? mod128_times(source->ring, w, source->radix[i - 1]) : w,
                source->ring);
}

static double_modulus in_doubles(mod128_t q)
{
    double_modulus m = {.inverse = 1 / (double)q};
    set_limbs(m.minus_q, -(__int128)q, 0);
    return m;
}

static void set_modulus(mod128_ring *ring)
{
    const mod128_t q = ring->barrett.q;
    unsigned scale = 0;
    while (q >> 119 == 0 && q << scale >> 123 == 0)
        scale++;
    const mod128_ring scaled = {.barrett = barrett_new(q << scale), .doubles.own = in_doubles(q << scale)};
    ring->doubles = (double_constants){.own = in_doubles(q), .scaled = scaled.doubles.own, .scale = scale};
    for (int i = 0; i < LIMBS; i++)
        set_row(&ring->doubles.fold, i,
                mod128_power(&scaled, (mod128_t)1 << LIMB_BITS, (unsigned)(LIMBS + i)), &scaled);
}

LANE_INLINE field field_for(const double_modulus *m, mod128_t q)
{
    const number minus_q = number_all(m->minus_q);
    const number addends = {{packing_addend(0), packing_addend(1), packing_addend(2)}};
    return (field){.minus_q = minus_q,
                   .raising = number_sub(addends, minus_q),
                   .inverse = real_all(m->inverse),
                   .whole_q = dword_all(q)};
}

LANE_INLINE field field_new(const mod128_ring *ring, const twiddle *fixed)
{
    field f = field_for(&ring->doubles.own, ring->barrett.q);
    f.clearing = real_all((double)lowest_limb(ring->inverse));
    f.fixed = fixed;
    return f;
}

/* The columns less kq, which must be small. The last product then cancels the high part of its column, and
 * leaves nothing to round. */
LANE_INLINE number less_multiple(column c[LIMBS], real k, const field *f)
{
    column_add(c, k, f->minus_q.limb[0]);
    column_add(c + 1, k, f->minus_q.limb[1]);
    const real top = c[2].low + real_fma(k, f->minus_q.limb[2], c[2].high - real_all(COARSE));
    return (number){{c[0].low, with_carry(c[1].low, c[0]), with_carry(top, c[1])}};
}

/* Multiplies one or two numbers by their twiddles, in turns, row by row. */
LANE_INLINE void numbers_times(number y[], const twiddle *const w[], int count, const field *f)
{
    real k[2];
    column c[2][LIMBS];
    UNROLLED
    for (int e = 0; e < count; e++) {
        CHECK_WEIGHT(y[e]);
        const real low =
            real_fma(y[e].limb[1], real_all(w[e]->ratio[1]), y[e].limb[0] * real_all(w[e]->ratio[0]));
        k[e] = real_round(real_fma(y[e].limb[2], real_all(w[e]->ratio[2]), low));
    }
    UNROLLED
    for (int at = 0; at < count * LIMBS; at++)
        c[at / LIMBS][at % LIMBS] =
            column_of(y[at / LIMBS].limb[0], real_all(w[at / LIMBS]->limb[0][at % LIMBS]), at % LIMBS > 0);
    UNROLLED
    for (int i = 1; i < LIMBS; i++) {
        UNROLLED
        for (int e = 0; e < count; e++)
            add_row(c[e], y[e].limb[i], w[e]->limb[i]);
    }
    UNROLLED
    for (int e = 0; e < count; e++)
        y[e] = less_multiple(c[e], k[e], f);
}

LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    __asm__ volatile("" : "+r"(w)); /* or the compiler keeps all of it for its next use, on the stack */
    numbers_times(&y, &w, 1, f);
    return y;
}

/* From within q of zero to [0, q). The lowest limb is never minus zero, so neither is the value. */
LANE_INLINE dword product_finish(number x, const field *f)
{
    const real value = value_of(x);
    UNROLLED
    for (int i = 0; i < LIMBS; i++)
        x.limb[i] += real_by_sign(value, f->raising.limb[i], packing_addend(i));
    CHECK_BELOW(packed(x), f->whole_q);
    return packed(x);
}
