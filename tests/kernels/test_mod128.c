/* The library against GMP, on every back end. The checking builds run these too. */
#include "tests/harness.h"
#include "tests/oracle.h"
#include <pisa/mod128.h>
#include <sys/resource.h>

static const struct {
    const char *name, *feature;
} BACKENDS[] = {{"scalar", "sse2"}, {"avx2", "avx2"}, {"avx512", "avx512dq"}, {"ifma", "avx512vbmi2"}};

#ifdef IN_PLAIN_C /* AVX-512 is, in this build */
#define NEEDS_BACKEND(i) NEEDS_CPU("avx2")
#else
#define NEEDS_BACKEND(i) NEEDS_CPU(BACKENDS[i].feature)
#endif

#define OK(call) ck_assert_int_eq(call, MOD128_OK)

static mod128_ring *ring_on(int backend, u128 q)
{
    mod128_ring *ring = NULL;
    OK(mod128_ring_new_on(&ring, q, BACKENDS[backend].name));
    return ring;
}

static mod128_ntt *plan_on(int backend, u128 q, size_t n, mod128_wrap wrap)
{
    mod128_ring *ring = ring_on(backend, q);
    mod128_ntt *plan = NULL;
    OK(mod128_ntt_new(&plan, ring, n, wrap, 0));
    mod128_ring_free(ring);
    return plan;
}

/* Random for `kind` 0, all q - 1 for 1, and alternating runs of 0 and q - 1 for 2. */
static u128 *values(GRand *random, size_t n, u128 q, int kind)
{
    u128 *all = g_new(u128, n);
    const size_t run = (size_t)1 << g_rand_int_range(random, 0, (gint32)g_bit_storage(n));
    for (size_t i = 0; i < n; i++)
        all[i] = kind == 0 ? some_value(random, q) : kind == 1 || (i & run) ? q - 1 : 0;
    return all;
}

static void check_vectors(int backend, GRand *random, u128 q, size_t n)
{
    mod128_ring *ring = ring_on(backend, q);
    g_autofree u128 *a = values(random, n, q, 0), *b = values(random, n, q, 0), *sum = g_new(u128, n);
    g_autofree u128 *difference = g_memdup2(b, n * sizeof *b), *product = g_memdup2(a, n * sizeof *a);
    g_autofree u128 *y = g_memdup2(b, n * sizeof *b);
    const u128 alpha = some_value(random, q);
    mod128_add(ring, sum, a, b, n);
    mod128_sub(ring, difference, a, difference, n);
    mod128_mul(ring, product, product, b, n);
    mod128_axpy(ring, y, alpha, a, n);
    mod128_mul(ring, NULL, NULL, NULL, 0);
    for (size_t i = 0; i < n; i++) {
        ASSERT_U128(sum[i], oracle_mul_add(1, b[i], a[i], q), q);
        ASSERT_U128(difference[i], oracle_mul_add(q - 1, b[i], a[i], q), q);
        ASSERT_U128(product[i], oracle_mul_add(a[i], b[i], 0, q), q);
        ASSERT_U128(y[i], oracle_mul_add(alpha, a[i], b[i], q), q);
    }
    mod128_ring_free(ring);
}

TEST_EACH(vectors_equal_gmp_at_every_width, 4)
{
    NEEDS_BACKEND(_i);
    GRand *random = g_rand_new_with_seed(1);
    for (unsigned bits = 2; bits <= 124; bits++) {
        for (int which = 0; which < 6; which++)
            check_vectors(_i, random, some_modulus(random, bits, which),
                          (size_t)g_rand_int_range(random, 1, 600));
        check_vectors(_i, random, some_modulus(random, bits, 0) + 1, 1001);
    }
}

/* Checks `samples` outputs against the definition, or all if there are no more, and the way back in place. */
static void check_transform(int backend, GRand *random, u128 q, size_t n, mod128_wrap wrap, size_t samples,
                            int kinds)
{
    mod128_ntt *plan = plan_on(backend, q, n, wrap);
    const u128 root = mod128_ntt_root(plan);
    ASSERT_U128(oracle_pow(root, wrap == MOD128_CYCLIC ? n / 2 : n, q), q - 1, q);
    ck_assert(n < 256 || mod128_ntt_bytes(plan) <= 128 * n);
    for (int kind = 0; kind < kinds; kind++) {
        g_autofree u128 *in = values(random, n, q, kind), *out = g_new(u128, n);
        OK(mod128_ntt_forward(plan, out, in));
        for (size_t i = 0; i < MIN(samples, n); i++) {
            const size_t k = n <= samples ? i : (size_t)g_rand_int_range(random, 0, (gint32)n);
            const u128 point = oracle_pow(root, wrap == MOD128_CYCLIC ? k : 2 * k + 1, q);
            ASSERT_U128(out[reverse_bits(k, n)], oracle_evaluate(in, n, point, q), q);
        }
        OK(mod128_ntt_inverse(plan, out, out));
        ck_assert(memcmp(out, in, n * sizeof *in) == 0);
        OK(mod128_ntt_inverse(plan, out, in)); /* extreme values stress this direction too */
        OK(mod128_ntt_forward(plan, out, out));
        ck_assert(memcmp(out, in, n * sizeof *in) == 0);
    }
    mod128_ntt_free(plan);
}

TEST_EACH(transforms_equal_their_definition_at_every_width, 4)
{
    NEEDS_BACKEND(_i);
    GRand *random = g_rand_new_with_seed(2);
    for (unsigned bits = 2; bits <= 124; bits++)
        for (size_t order = 1024, found = 0; order >= 2 && found < 1 + (bits < 14) * 9; order /= 2) {
            u128 q;
            if (mod128_find_primes(&q, 1, bits, order) != MOD128_OK)
                continue;
            found++;
            check_transform(_i, random, q, order >> (order > 64 ? bits % 2 : 0), MOD128_CYCLIC, 6, 3);
            if (order > 2)
                check_transform(_i, random, q, order / 2 >> (order > 256 ? bits % 4 : 0), MOD128_NEGACYCLIC,
                                6, 3);
        }
}

/* From 2^120 on, the top limb alone gives a result's quotient. It is least exact for the least such prime. */
TEST_EACH(transforms_are_right_either_side_of_the_quick_quotient, 4)
{
    NEEDS_BACKEND(_i);
    GRand *random = g_rand_new_with_seed(6);
    const size_t n = 1 << 13;
    for (int side = -1; side <= 1; side += 2) {
        u128 q = ((u128)1 << 120) + 1;
        while (!mod128_is_prime(q))
            q = side > 0 ? q + 2 * n : q - 2 * n;
        check_transform(_i, random, q, n, MOD128_NEGACYCLIC, 2, 3);
        check_transform(_i, random, q, n / 2, MOD128_CYCLIC, 2, 3);
    }
}

SLOW_TEST_EACH(transforms_equal_their_definition_at_every_size, 4)
{
    NEEDS_BACKEND(_i);
    GRand *random = g_rand_new_with_seed(3);
    for (size_t n = 2; n <= 1 << 17; n *= 2)
        for (int wrap = 0; wrap < 2; wrap++)
            check_transform(_i, random, PRIME_124, n, (mod128_wrap)wrap, n <= 256 ? n : 3,
                            n <= 1 << 14 ? 3 : 1);
    u128 q;
    OK(mod128_find_primes(&q, 1, 124, 1 << 23));
    check_transform(_i, random, q, 1 << 22, MOD128_NEGACYCLIC, 1, 1);
    check_transform(_i, random, q, 1 << 20, MOD128_CYCLIC, 1, 2);
}

TEST_EACH(polynomial_products_equal_the_schoolbooks, 4)
{
    NEEDS_BACKEND(_i);
    GRand *random = g_rand_new_with_seed(4);
    const u128 q = PRIME_124;
    for (size_t n = 2; n <= 128; n *= 8)
        for (int wrap = 0; wrap < 2; wrap++) {
            const u128 *a = values(random, n, q, 0), *b = values(random, n, q, 0);
            u128 *expected = g_new0(u128, n), *found = g_memdup2(b, n * sizeof *b);
            for (size_t i = 0; i < n; i++)
                for (size_t j = 0; j < n; j++)
                    expected[(i + j) % n] =
                        oracle_mul_add(wrap && i + j >= n ? q - a[i] : a[i], b[j], expected[(i + j) % n], q);
            OK(mod128_poly_mul(plan_on(_i, q, n, (mod128_wrap)wrap), found, a, found));
            ck_assert(memcmp(found, expected, n * sizeof *found) == 0);
        }
}

/* Beyond the schoolbook's reach, a product must equal what the transforms and the vector multiply give. */
static void check_product(int backend, GRand *random, u128 q, size_t n, int kind)
{
    mod128_ring *ring = ring_on(backend, q);
    mod128_ntt *plan = plan_on(backend, q, n, (mod128_wrap)g_rand_int_range(random, 0, 2));
    g_autofree u128 *a = values(random, n, q, kind), *b = values(random, n, q, kind), *found = g_new(u128, n);
    OK(mod128_poly_mul(plan, found, a, b));
    OK(mod128_ntt_forward(plan, a, a));
    OK(mod128_ntt_forward(plan, b, b));
    mod128_mul(ring, a, a, b, n);
    OK(mod128_ntt_inverse(plan, a, a));
    ck_assert(memcmp(found, a, n * sizeof *a) == 0);
    mod128_ntt_free(plan);
    mod128_ring_free(ring);
}

TEST_EACH(products_are_right_at_every_width_and_size, 4)
{
    NEEDS_BACKEND(_i);
    GRand *random = g_rand_new_with_seed(5);
    u128 q;
    for (unsigned bits = 14; bits <= 124; bits++)
        for (int kind = 0; kind < 3 && mod128_find_primes(&q, 1, bits, 2048) == MOD128_OK; kind++)
            check_product(_i, random, q, (size_t)64 << bits % 5, kind);
    for (size_t n = 1024; n <= 1 << 16; n *= 2)
        check_product(_i, random, PRIME_124, n, (int)(n % 3));
}

TEST(a_batch_on_threads_equals_single_transforms)
{
    enum { N = 1024, COUNT = 37 };
    mod128_ring *ring = NULL;
    mod128_ntt *plan = NULL;
    OK(mod128_ring_new(&ring, PRIME_124));
    OK(mod128_ntt_new(&plan, ring, N, MOD128_NEGACYCLIC, 0));
    const u128 *in = values(g_rand_new_with_seed(5), N * COUNT, PRIME_124, 0);
    u128 *together = g_new(u128, N * COUNT), alone[N];
    OK(mod128_ntt_forward_batch(plan, together, in, COUNT, 4));
    for (size_t i = 0; i < COUNT; i++) {
        OK(mod128_ntt_forward(plan, alone, in + i * N));
        ck_assert(memcmp(alone, together + i * N, sizeof alone) == 0);
    }
    OK(mod128_ntt_inverse_batch(plan, together, together, COUNT, 0));
    ck_assert(memcmp(together, in, N * COUNT * sizeof *in) == 0);
}

TEST(primes_roots_and_bit_reversal)
{
    GRand *random = g_rand_new_with_seed(6);
    mpz_t z;
    mpz_init(z);
    for (unsigned i = 0; i < 6000; i++) {
        const u128 q = i < 3000 ? i : some_modulus(random, 2 + i % 123, 2) | 1;
        oracle_set(z, q);
        ck_assert_int_eq(mod128_is_prime(q), mpz_probab_prime_p(z, 30) > 0);
    }
    ck_assert(
        !mod128_is_prime((u128)1287836182261 * 2575672364521)); /* passes for the first thirteen primes */
    u128 found[2], root;
    OK(mod128_find_primes(found, 2, 124, 1 << 21));
    ASSERT_U128(found[0], PRIME_124, 0);
    ck_assert_int_eq(mod128_find_primes(found, 2, 5, 16), MOD128_ERROR_NO_PRIME);
    for (size_t order = 2; order <= 4096; order *= 2) {
        u128 smallest = 2;
        while (oracle_pow(smallest, order / 2, 12289) != 12288)
            smallest++;
        OK(mod128_find_root(ring_on(0, 12289), &root, order));
        ASSERT_U128(root, smallest, 12289);
    }
    u128 order[64];
    for (size_t i = 0; i < 64; i++)
        order[i] = i;
    OK(mod128_bit_reverse(order, order, 64));
    for (size_t i = 0; i < 64; i++)
        ASSERT_U128(order[i], reverse_bits(i, 64), 0);
}

TEST(each_fault_has_its_code_and_touches_nothing)
{
    mod128_ring *const marker = (mod128_ring *)&_i, *ring = marker;
    mod128_ntt *plan = (mod128_ntt *)marker;
    const mod128_ring *prime = ring_on(0, 12289);
    ck_assert_int_eq(mod128_ring_new(&ring, 1), MOD128_ERROR_MODULUS);
    ck_assert_int_eq(mod128_ring_new(&ring, (u128)1 << 124), MOD128_ERROR_MODULUS);
    ck_assert_int_eq(mod128_ntt_new(&plan, ring_on(0, 65), 4, MOD128_CYCLIC, 8), MOD128_ERROR_COMPOSITE);
    ck_assert_int_eq(mod128_ntt_new(&plan, prime, 12, MOD128_CYCLIC, 0), MOD128_ERROR_SIZE);
    ck_assert_int_eq(mod128_ntt_new(&plan, prime, 1 << 23, MOD128_CYCLIC, 0), MOD128_ERROR_SIZE);
    ck_assert_int_eq(mod128_ntt_new(&plan, prime, 4096, MOD128_NEGACYCLIC, 0), MOD128_ERROR_NO_ROOT);
    ck_assert_int_eq(mod128_ntt_new(&plan, prime, 4, MOD128_CYCLIC, 12288), MOD128_ERROR_WRONG_ROOT);
    ck_assert_int_eq(mod128_ntt_new(&plan, prime, 4, (mod128_wrap)7, 0), MOD128_ERROR_ARGUMENT);
    g_setenv("MOD128_BACKEND", "neon", TRUE);
    ck_assert_int_eq(mod128_ring_new(&ring, 17), MOD128_ERROR_BACKEND);
    g_setenv("MOD128_BACKEND", "ifma", TRUE);
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    ck_assert_int_eq(mod128_ring_new(&ring, 17), MOD128_ERROR_UNSUPPORTED);
    ck_assert(ring == marker && plan == (mod128_ntt *)marker);
    for (int code = MOD128_ERROR_NO_PRIME; code < 0; code++)
        ASSERT_HAS(mod128_strerror(code), ";");
}

TEST(running_out_of_memory_is_an_error)
{
    NEEDS_PLAIN_BUILD;
    const mod128_ring *ring = ring_on(0, PRIME_124);
    mod128_ntt *plan = NULL;
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &(struct rlimit){128 << 20, 128 << 20}), 0);
    ck_assert_int_eq(mod128_ntt_new(&plan, ring, 1 << 22, MOD128_CYCLIC, 0), MOD128_ERROR_MEMORY);
    ck_assert_ptr_null(plan);
}
