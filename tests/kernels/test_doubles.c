/* What is particular to mod128's back ends in doubles. */
#include "tests/harness.h"
#include "tests/oracle.h"
#include "tests/variants/doubles.h"
#include <pisa/mod128.h>
#include <xmmintrin.h>

TEST(doubles_are_exact_for_the_heaviest_factors)
{
    NEEDS_CPU("avx2");
    NEEDS_CPU("fma");
    check_heaviest_doubles();
}

enum { N = 2048, RESULTS = 5 };

/* Makes the ring and the plan too. Gives NULL if the CPU lacks the back end. */
static const u128 *results_under(unsigned control, const char *backend, u128 q, const u128 *in)
{
    u128 *out = g_new0(u128, RESULTS * N);
    mod128_ring *ring = NULL;
    mod128_ntt *plan = NULL;
    const unsigned usual = _mm_getcsr();
    _mm_setcsr(control);
    if (mod128_ring_new_on(&ring, q, backend) == MOD128_OK &&
        mod128_ntt_new(&plan, ring, N, MOD128_NEGACYCLIC, 0) == MOD128_OK) {
        mod128_ntt_forward_batch(plan, out, in, 2, 2);
        mod128_ntt_inverse(plan, out + 2 * N, in);
        mod128_poly_mul(plan, out + 3 * N, in, in + N);
        mod128_mul(ring, out + 4 * N, in, in + N, N);
        mod128_axpy(ring, out + 4 * N, in[1], in, N);
    }
    const unsigned left = _mm_getcsr();
    _mm_setcsr(usual);
    ck_assert_uint_eq(left, control);
    return plan ? out : NULL;
}

static const u128 *some_values(u128 q)
{
    GRand *random = g_rand_new_with_seed(1);
    u128 *in = g_new(u128, 2 * N);
    for (size_t i = 0; i < 2 * N; i++)
        in[i] = some_value(random, q);
    return in;
}

/* The last has every exception trap. */
TEST(the_callers_rounding_changes_nothing_and_is_left_as_it_was)
{
    NEEDS_CPU("avx2");
    static const unsigned CONTROLS[] = {_MM_MASK_MASK | _MM_ROUND_UP,
                                        _MM_MASK_MASK | _MM_ROUND_DOWN | _MM_EXCEPT_OVERFLOW,
                                        _MM_MASK_MASK | _MM_ROUND_TOWARD_ZERO | _MM_FLUSH_ZERO_ON, 0};
    static const char *const BACKENDS[] = {"avx2", "avx512", "ifma"};
    for (unsigned bits = 44; bits <= 124; bits += 40) {
        u128 q;
        ck_assert_int_eq(mod128_find_primes(&q, 1, bits, 2 * N), MOD128_OK);
        const u128 *in = some_values(q), *expected = results_under(_MM_MASK_MASK, "scalar", q, in);
        for (size_t b = 0; b < G_N_ELEMENTS(BACKENDS); b++)
            for (size_t c = 0; c < G_N_ELEMENTS(CONTROLS); c++) {
                const u128 *found = results_under(CONTROLS[c], BACKENDS[b], q, in);
                ck_assert(found ? memcmp(found, expected, RESULTS * N * sizeof *found) == 0 : b > 0);
            }
    }
}

TEST(a_cpu_without_fma_gets_the_scalar_back_end)
{
    NEEDS_CPU("avx2");
    g_setenv("PISA_DISABLE", "fma", TRUE);
    for (int named = 0; named < 2; named++) {
        mod128_ring *ring = NULL;
        ck_assert_int_eq(mod128_ring_new_on(&ring, PRIME_124, named ? "avx2" : NULL), MOD128_OK);
        ck_assert_str_eq(mod128_backend(ring), "scalar");
    }
}
