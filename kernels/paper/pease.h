/* Pease's constant-geometry NTT: every stage pairs element i with i + n/2 and writes 2i and 2i + 1.
 * Natural order goes in and bit-reversed order comes out: out[bitrev(k)] is the polynomial at root^k. */
#pragma once
#include "barrett.h"

/* After s stages, position i holds a coefficient of the residue numbered i mod 2^s, whose twiddle is
 * root^bitrev(i mod 2^s). The first stages' twiddles repeat within a word, so they are stored repeated. */
enum { PEASE_EARLY_STAGES = 3, PEASE_EARLY_WORDS = 8 * PEASE_EARLY_STAGES };

typedef struct {
    barrett modulus;
    size_t n;
    split_array twiddles, scratch;
} pease_plan;

/* For a power of two n >= 16. `powers` holds root^bitrev(j) for j < n/2, and `memory` has room for
 * pease_words(n) words, 64-byte aligned. */
static inline pease_plan pease_new(u128 q, size_t n, const u128 *powers, uint64_t *memory)
{
    /* The gaps keep the four arrays from competing for the same cache sets. */
    const size_t table = PEASE_EARLY_WORDS + n / 2 + 40, scratch = n + 88;
    const pease_plan plan = {
        barrett_new(q), n, {memory, memory + table}, {memory + 2 * table, memory + 2 * table + scratch}};
    for (size_t i = 0; i < PEASE_EARLY_WORDS + n / 2; i++) {
        const u128 w = powers[i < PEASE_EARLY_WORDS ? i % ((size_t)1 << i / 8) : i - PEASE_EARLY_WORDS];
        plan.twiddles.high[i] = (uint64_t)(w >> 64);
        plan.twiddles.low[i] = (uint64_t)w;
    }
    return plan;
}

static inline size_t pease_words(size_t n)
{
    return 3 * n + 512;
}

LANE_INLINE void pease_stage(const barrett_lanes *m, split_array to, split_array from, size_t half,
                             split_array twiddles, size_t period)
{
    /* One butterfly's chain of dependent instructions is longer than a core's scheduler, so each iteration
     * does different steps of three. The last two iterations wrap round, and their products are dropped. */
#define PRODUCT(i) barrett_multiply(dword_load(from, (i) | half), dword_load(twiddles, (i) & (period - 1)), m)
    partial_product older = barrett_estimate(PRODUCT(0), m), newer = PRODUCT(LANES & (half - 1));
    for (size_t i = 0; i < half; i += LANES) {
        const dword t = barrett_finish(older, m), x = dword_load(from, i);
        older = barrett_estimate(newer, m);
        newer = PRODUCT((i + 2 * LANES) & (half - 1));
#undef PRODUCT
        const dword sum = add_mod(x, t, m->q), difference = sub_mod(x, t, m->q);
        dword first, second;
        word_interleave(&first.high, &second.high, sum.high, difference.high);
        word_interleave(&first.low, &second.low, sum.low, difference.low);
        dword_store(to, 2 * i, first);
        dword_store(to, 2 * i + LANES, second);
    }
}

LANE_INLINE void pease_stages(const pease_plan *plan, const barrett_lanes m, split_array out, split_array in)
{
    const unsigned stages = (unsigned)__builtin_ctzl(plan->n);
    for (unsigned s = 0; s < stages; s++) {
        const split_array to = (stages - s) % 2 ? out : plan->scratch;
        const size_t start = s < PEASE_EARLY_STAGES ? 8 * s : PEASE_EARLY_WORDS;
        pease_stage(&m, to, in, plan->n / 2,
                    (split_array){plan->twiddles.high + start, plan->twiddles.low + start},
                    s < PEASE_EARLY_STAGES ? 8 : (size_t)1 << s);
        in = to;
    }
}

/* `out` must not be `in`. */
static inline void pease_forward(const pease_plan *plan, split_array out, split_array in)
{
    if (plan->modulus.shift >= 64)
        pease_stages(plan, barrett_spread(&plan->modulus, true), out, in);
    else
        pease_stages(plan, barrett_spread(&plan->modulus, false), out, in);
}
