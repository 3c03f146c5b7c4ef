/* Transform arithmetic for scalar code, on signed numbers of two words. q is odd and below 2^124.
 *
 * A factor is taken as two signed digits, y = y0 + y1 2^64. A twiddle w is stored once for each digit, as w
 * and w 2^64 mod q, each with its ratio to q. The ratios give the quotient, as in Shoup's method, and it has
 * only one word. Signs spare it the carry that words.h has there.
 *
 * A number "within 3" lies in [-3q, 3q). A factor must be within 7.96. The estimate of the quotient errs by
 * under 1 + 1/4 + |y| / 2^129, so a product is within 1.5, and within 1.46 if its factor was within 6.5. */
#pragma once
#include "../bounds.h"
#include "tail_nodes.h"
#include "word_pair.h"

/* low + high 2^64 */
typedef struct {
    int64_t low, high;
} digits;

typedef struct {
    digits value;  /* the residue nearest zero */
    int64_t ratio; /* value 2^64 / q, to the nearest */
} twiddle_part;

/* The high digit's part is negated. Its estimate then rounds the other way, and the errors centre on zero. */
typedef struct {
    twiddle_part low, high;
} twiddle;

typedef struct {
    digits q_digits;
    dword q, q2, q3, minus_q3, q4, q8;
    const twiddle *fixed;
} field;

#define CHECK_WITHIN(x, hundredths, f)                                                                       \
    CHECK_BELOW(dword_add((x).whole, dword_all(hundredths_of_q(hundredths, f))),                             \
                dword_all(2 * hundredths_of_q(hundredths, f) + 1))

LANE_INLINE u128 hundredths_of_q(unsigned count, const field *f)
{
    const u128 q = (u128)f->q.high << 64 | f->q.low;
    return q / 100 * count + q % 100 * count / 100;
}

LANE_INLINE digits digits_of(dword a)
{
    return (digits){(int64_t)a.low, (int64_t)(a.high + (a.low >> 63))};
}

LANE_INLINE field field_new(const mod128_ring *ring, const twiddle *fixed)
{
    const u128 q = ring->barrett.q;
    return (field){digits_of(dword_all(q)), dword_all(q),     dword_all(2 * q), dword_all(3 * q),
                   dword_all(-(3 * q)),     dword_all(4 * q), dword_all(8 * q), fixed};
}

LANE_INLINE number number_lift(number x, const field *f)
{
    (void)f;
    return x;
}

/* y0 w0 - y1 w1 - kq modulo 2^128, where k is the estimate. It is assembly, since compilers spend a third
 * more instructions on moving the multiplier's fixed registers about. The high word gathers in y0. */
LANE_INLINE number number_times(number y, const twiddle *w, const field *f)
{
    CHECK_WITHIN(y, 796, f);
    digits d = digits_of(y.whole);
    word low, k;
    __asm__("mov %[r0], %%rax\n\timul %[y0]\n\tmov %%rdx, %[k]\n\t"
            "mov %[r1], %%rax\n\timul %[y1]\n\tsub %%rdx, %[k]\n\t"
            "mov %[w0_low], %%rax\n\timul %[y0]\n\timul %[w0_high], %[y0]\n\t"
            "mov %%rax, %[low]\n\tadd %%rdx, %[y0]\n\t"
            "mov %[w1_low], %%rax\n\timul %[y1]\n\timul %[w1_high], %[y1]\n\t"
            "sub %%rax, %[low]\n\tsbb %%rdx, %[y0]\n\t"
            "mov %[q_low], %%rax\n\timul %[k]\n\timul %[q_high], %[k]\n\t"
            "add %[y1], %[k]\n\tsub %%rax, %[low]\n\tsbb %%rdx, %[y0]\n\tsub %[k], %[y0]"
            : [low] "=&r"(low), [k] "=&r"(k), [y0] "+&r"(d.low), [y1] "+&r"(d.high)
            : [r0] "m"(w->low.ratio), [w0_low] "m"(w->low.value.low), [w0_high] "m"(w->low.value.high),
              [r1] "m"(w->high.ratio), [w1_low] "m"(w->high.value.low), [w1_high] "m"(w->high.value.high),
              [q_low] "m"(f->q_digits.low), [q_high] "m"(f->q_digits.high)
            : "rax", "rdx", "cc");
    const number product = {{(word)d.low, low}};
    CHECK_WITHIN(product, 150, f);
    return product;
}

/* Moves a number by 3q against its sign: from within 6.5 to within 3.5, and from within 6 to within 3. */
LANE_INLINE number number_settle(number x, const field *f)
{
    CHECK_WITHIN(x, 650, f);
    dword step;
    __asm__("mov %[down_low], %[low]\n\tmov %[down_high], %[high]\n\ttest %[sign], %[sign]\n\t"
            "cmovs %[up_low], %[low]\n\tcmovs %[up_high], %[high]"
            : [low] "=&r"(step.low), [high] "=&r"(step.high)
            : [sign] "r"(x.whole.high), [down_low] "m"(f->minus_q3.low), [down_high] "m"(f->minus_q3.high),
              [up_low] "m"(f->q3.low), [up_high] "m"(f->q3.high)
            : "cc");
    return (number){dword_add(x.whole, step)};
}

/* From within 2 to [0, q). */
LANE_INLINE dword product_finish(number x, const field *f)
{
    const dword reduced = dword_reduce(dword_raise(x.whole, f->q2), f->q);
    CHECK_BELOW(reduced, f->q);
    return reduced;
}

/* From within 8 to [0, q). */
LANE_INLINE dword number_finish(number x, const field *f)
{
    const dword below_2q = dword_reduce(dword_reduce(dword_raise(x.whole, f->q8), f->q4), f->q2);
    const dword reduced = dword_reduce(below_2q, f->q);
    CHECK_BELOW(reduced, f->q);
    return reduced;
}

typedef struct {
    unsigned log;
    word mask;
    dword step; /* (q - 1) / n */
} divisor;

/* x / n in [0, q), from within 8, for n >= 64. Since q is 1 modulo n, adding mq with m = -x modulo n clears
 * the low bits. An m from 8 up also leaves the result positive, and under 1.25q. */
LANE_INLINE dword divided_finish(number x, const divisor *n, const field *f)
{
    const word m = ((-x.whole.low - 8) & n->mask) + 8;
    const dword cleared = dword_add(x.whole, (dword){0, m});
    dword multiple = dword_product(m, n->step.low);
    multiple.high += m * n->step.high;
    const dword shifted = {(word)((int64_t)cleared.high >> n->log),
                           word_funnel(cleared.high, cleared.low, n->log)};
    const dword reduced = dword_reduce(dword_add(shifted, multiple), f->q);
    CHECK_BELOW(reduced, f->q);
    return reduced;
}

/* `next` is value 2^64 - ratio q. So modulo 2^64, a multiply finds the ratio. A ratio of 2^63 does not fit,
 * so it is stored as -2^63, with value - q. */
static twiddle_part part_of(__int128 value, __int128 next, const mod128_ring *ring)
{
    const int64_t ratio = (int64_t)(-(uint64_t)next * ring->inverse);
    const bool wrapped = ratio == INT64_MIN && value > 0;
    return (twiddle_part){digits_of(dword_all((u128)value - (wrapped ? ring->barrett.q : 0))), ratio};
}

static void set_twiddle(void *table, size_t index, mod128_t w, const table_source *source)
{
    const mod128_ring *ring = source->ring;
    const __int128 once = centred(mod128_times(ring, w, source->radix[0]), ring),
                   twice = centred(mod128_times(ring, w, source->radix[1]), ring);
    ((twiddle *)table)[index] =
        (twiddle){part_of(centred(w, ring), once, ring), part_of(-once, -twice, ring)};
}

/* The last three stages of a block. */
typedef struct {
    twiddle node[TAIL_NODES];
} tail;

static void set_tail(void *table, size_t block, mod128_t point, const table_source *source)
{
    mod128_t nodes[TAIL_NODES];
    tail_nodes(nodes, point, source);
    for (size_t k = 0; k < TAIL_NODES; k++)
        set_twiddle(((tail *)table)[block].node, k, nodes[k], source);
}

LANE_INLINE number input_times(dword a, const twiddle *w, const field *f)
{
    return number_times(number_from(a), w, f);
}
