/* Pointwise products with IFMA for a modulus over 2^104, by Barrett's method in six short steps.
 *
 * There is room to scale a product by 2^8. The quotient's estimate then has eight bits of fraction, which
 * absorb the error of leaving out two of its columns and a carry of the product: under 11 units. */
#pragma once
#include "ifma_barrett.h"

enum { SCALE_BITS = 8 };

LANE_INLINE number split_scaled(dword a)
{
    return (number){{word_shift(a.low, SCALE_BITS), _mm512_shrdi_epi64(a.low, a.high, 52 - SCALE_BITS),
                     word_shift(a.high, SCALE_BITS - 40)}};
}

/* Gives the product's three low columns, and its three top limbs. The middle one is in both. */
LANE_INLINE number scaled_product(number x, number y, number *top)
{
    word columns[2 * LIMBS];
    start_columns(columns, 2 * LIMBS, 0);
    multiply_numbers(columns, x, y, true);
    const number low = number_of_columns(columns);
    carry_columns(columns, 2, 4);
    *top = number_of_columns(columns + 2);
    return low;
}

/* The quotient or one more, scaled. */
LANE_INLINE number scaled_quotient(number top, const barrett_lanes *m)
{
    word columns[2 * LIMBS];
    start_columns(columns, 2 * LIMBS, 0);
    columns[3] = word_all(1 << SCALE_BITS);
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        UNROLLED
        for (int j = 2 - i; j < LIMBS; j++)
            multiply_into(columns + i + j, top.limb[i], m->mu.limb[j], false);
    }
    carry_columns(columns, 3, 5);
    columns[3] &= word_all(UINT64_MAX << SCALE_BITS);
    return number_of_columns(columns + 3);
}

LANE_INLINE dword join_scaled(number x)
{
    const word middle = word_add(x.limb[1], limb_carry(x.limb[0]));
    return (dword){word_add(word_shift(middle, -12 - SCALE_BITS), word_shift(x.limb[2], 40 - SCALE_BITS)),
                   word_add(word_shift(x.limb[0], -SCALE_BITS), word_shift(x.limb[1], 52 - SCALE_BITS))};
}

/* From [-q, q) in two's complement to [0, q). Masks would be slower here. */
LANE_INLINE dword raise_once(dword a, dword q)
{
    enum { CARRY_OUT = 0xd4 }; /* of two addends and their sum: both, or either without the sum */
    const word negative = _mm512_srai_epi64(a.high, 63), addend = q.low & negative,
               low = word_add(a.low, addend);
    const word carry = word_shift(_mm512_ternarylogic_epi64(a.low, addend, low, CARRY_OUT), -63);
    const dword raised = {word_add(word_add(a.high, q.high & negative), carry), low};
    CHECK_BELOW(raised, q);
    return raised;
}

/* Five steps come before the one that stores. */
enum { STORE_LAG = 5 * LANES };

/* A product's chain is far longer than a core's scheduler can overlap. So each turn takes six products one
 * step further, in the order that measured best with gcc and clang on Zen 5. The first turns work on
 * zeros, and the last on the last inputs again. */
LANE_INLINE void scaled_products(vector_operation operation, const barrett_lanes *m, mod128_t *out,
                                 const mod128_t *a, const mod128_t *b, dword alpha, size_t n)
{
    number x = {0}, y = {0};                  /* what step 1 left */
    number low = {0}, top = {0};              /* step 2 */
    number waiting_low = {0}, quotient = {0}; /* step 3 */
    number rest = {0};                        /* step 4 */
    dword joined = dword_all(0);              /* step 5 */
    mod128_t discarded[LANES];
    for (size_t i = 0; i < n + STORE_LAG; i += LANES) {
        number next_top;
        const number next_low = scaled_product(x, y, &next_top);

        dword done = raise_once(joined, m->q);
        if (operation == VECTOR_AXPY)
            done = add_mod(done, dword_load_plain(b + (i < STORE_LAG ? 0 : i - STORE_LAG)), m->q);
        dword_store_plain(i < STORE_LAG ? discarded : out + (i - STORE_LAG), done);

        const size_t next = i < n ? i : n - LANES;
        x = split_scaled(dword_load_plain(a + next));
        y = split_limbs(operation == VECTOR_MUL ? dword_load_plain(b + next) : alpha, false);

        joined = join_scaled(rest);
        const number next_quotient = scaled_quotient(top, m);
        rest = less_multiple(waiting_low, quotient, m);

        waiting_low = low;
        low = next_low;
        top = next_top;
        quotient = next_quotient;
    }
}

/* Each is a function of its own, since it needs every register. */
static __attribute__((noinline)) void scaled_mul(const mod128_ring *ring, mod128_t *out, const mod128_t *a,
                                                 const mod128_t *b, size_t n)
{
    const barrett_lanes m = ring_spread(ring, true);
    scaled_products(VECTOR_MUL, &m, out, a, b, dword_all(0), n);
}

static __attribute__((noinline)) void scaled_axpy(mod128_t alpha, const mod128_ring *ring, mod128_t *out,
                                                  const mod128_t *a, const mod128_t *b, size_t n)
{
    const barrett_lanes m = ring_spread(ring, true);
    scaled_products(VECTOR_AXPY, &m, out, a, b, dword_all(alpha), n);
}
