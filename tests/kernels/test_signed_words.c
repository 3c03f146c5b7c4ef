/* The scalar product at the edges of its bounds, which a transform's own twiddles and values seldom reach. */
#include "tests/harness.h"
#include "tests/oracle.h"
#pragma GCC diagnostic ignored "-Wunused-function"
#define field signed_field /* the harness has a function of that name */
#define LANES_SCALAR
#define ARITHMETIC_SIGNED
#define MOD128_CHECK
#include "kernels/mod128/words/signed_words.h"

static void check_product(const mod128_ring *ring, u128 w, __int128 y)
{
    const u128 q = ring->barrett.q, radix = ((u128)1 << 64) % q;
    const table_source source = {ring, .radix = {radix, oracle_mul_add(radix, radix, 0, q)}};
    twiddle stored;
    set_twiddle(&stored, 0, w, &source);
    const field f = field_new(ring, NULL);
    const dword found = product_finish(number_times(number_from(dword_all((u128)y)), &stored, &f), &f);
    ASSERT_U128((u128)found.high << 64 | found.low, oracle_mul_add(w, ((u128)y + 8 * q) % q, 0, q), q);
}

TEST(a_signed_product_is_right_for_extreme_twiddles_and_factors)
{
    GRand *random = g_rand_new_with_seed(1);
    for (unsigned bits = 3; bits <= 124; bits++)
        for (int which = 0; which < 4; which++) {
            const u128 q = some_modulus(random, bits, which) | 1, half = q / 2 + 1;
            const mod128_ring ring = mod128_ring_of(q, &mod128_scalar);
            /* Times 2^64 this is a half, so the high digit's ratio is at the end of its range. */
            const u128 shifted_half = oracle_pow(half, 65, q);
            const u128 twiddles[] = {
                0, 1, q - 1, half, q - half, shifted_half, q - shifted_half, some_value(random, q)};
            const __int128 most = (__int128)(q / 100 * 796), sign = (__int128)1 << 63;
            const __int128 factors[] = {0,
                                        1,
                                        most,
                                        most / sign * sign,
                                        (most / sign - (most > sign)) * sign,
                                        (__int128)some_value(random, q)};
            for (size_t i = 0; i < G_N_ELEMENTS(twiddles); i++)
                for (size_t k = 0; k < G_N_ELEMENTS(factors); k++) {
                    check_product(&ring, twiddles[i], factors[k]);
                    check_product(&ring, twiddles[i], -factors[k]);
                }
        }
}
