/* The MQX kernel's arithmetic, on one lane, at the edges of its bounds and for more moduli than the kernel's.
 */
#include "tests/harness.h"
#include "tests/oracle.h"
#pragma GCC diagnostic ignored "-Wunused-function"
#define field word_field /* the harness has a function of that name */
#define LANES_SCALAR
#include "kernels/mod128/words/words.h"

static u128 joined(dword a)
{
    return (u128)a.high << 64 | a.low;
}

static void check_product(const mod128_ring *ring, u128 w, u128 y)
{
    const u128 q = ring->barrett.q, radix = (u128)1 << 64;
    const table_source source = {ring, .radix = {radix, oracle_mul_add(radix, radix, 0, q)}};
    twiddle stored;
    set_twiddle(&stored, 0, w, &source);
    const field f = field_new(ring, NULL);
    const u128 raised = joined(number_times(number_from(dword_all(y)), &stored, &f).whole) + 2 * q;
    ck_assert(raised < 4 * q);
    ASSERT_U128(raised % q, oracle_mul_add(w, y % q, 0, q), q);
}

static void check_reductions(const mod128_ring *ring, u128 x)
{
    const u128 q = ring->barrett.q, middle = (u128)1 << 127;
    const field f = field_new(ring, NULL);
    ASSERT_U128(joined(fully_reduced(nearly_reduced(number_from(dword_all(x)), &f), &f)), x % q, q);
    for (unsigned stages = 2; stages <= 3; stages++) {
        const u128 found = joined(settled(number_from(dword_all(x)), stages == 3, &f).whole);
        ASSERT_U128(found % q, x % q, q);
        ck_assert(found >= 2 * stages * q && found < middle + (8 - 2 * stages) * q);
    }
}

TEST(mqx_arithmetic_is_right_for_extreme_twiddles_and_factors)
{
    static const backend words = {.set_modulus = set_modulus};
    GRand *random = g_rand_new_with_seed(1);
    for (unsigned bits = 71; bits <= 124; bits++)
        for (int which = 0; which < 8; which++) {
            const u128 q = some_modulus(random, bits, MIN(which, 3)) | 1, middle = (u128)1 << 127;
            const mod128_ring ring = mod128_ring_of(q, &words);
            /* With the last, the high word's ratio rounds up to 2^64. */
            const u128 twiddles[] = {1, q - 1, q / 2, some_value(random, q - 1) + 1,
                                     q - oracle_pow(q / 2 + 1, 64, q)};
            const u128 values[] = {0,
                                   UINT64_MAX,
                                   middle - 1,
                                   middle,
                                   middle + 8 * q - 1,
                                   (middle + 8 * q - 1) / q * q,
                                   some_value(random, q) * 8};
            for (size_t k = 0; k < G_N_ELEMENTS(values); k++) {
                check_reductions(&ring, values[k]);
                for (size_t i = 0; i < G_N_ELEMENTS(twiddles); i++) {
                    check_product(&ring, twiddles[i], values[k]);
                    check_product(&ring, twiddles[i], ~values[k]);
                }
            }
        }
}
