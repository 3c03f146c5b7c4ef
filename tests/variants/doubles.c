/* Arithmetic in doubles at the edges of its bounds, which a transform's own values seldom reach. */
#include "tests/variants/doubles.h"
#include "tests/harness.h"
#include "tests/oracle.h"
#pragma GCC diagnostic ignored "-Wunused-function"
#define field double_field /* the harness has a function of that name */
#define LANES_AVX2
#define MOD128_CHECK
#include "kernels/mod128/doubles/double_twists.h"

static const backend DOUBLES = {.set_modulus = set_modulus};

/* Of lane 0. */
static u128 residue_of(number x, u128 q)
{
    u128 value = 0;
    for (int i = LIMBS; i-- > 0;) {
        const __int128 limb = (int64_t)x.limb[i][0];
        ck_assert((double)limb == x.limb[i][0]);
        value = oracle_mul_add(value, ((u128)1 << LIMB_BITS) % q,
                               (u128)(limb % (__int128)q + (__int128)q) % q, q);
    }
    return value;
}

static double size_of(number x, int limb)
{
    return __builtin_fabs(x.limb[limb][0]) / RADIX;
}

static double weight_of(number x)
{
    return size_of(x, 0) + size_of(x, 1) + size_of(x, 2);
}

/* The weight is in one limb or shared by all three, with any signs. */
static number heavy_number(GRand *random, double weight)
{
    const int only = g_rand_int_range(random, 0, LIMBS + 1);
    double limbs[LIMBS];
    for (int i = 0; i < LIMBS; i++) {
        const double share = only == LIMBS ? 1.0 / 3 : i == only;
        limbs[i] = (double)((int64_t)(weight * share * RADIX) - g_rand_int_range(random, 0, 1 << 30)) *
                   (g_rand_boolean(random) ? 1 : -1);
    }
    return number_all(limbs);
}

static u128 some_twiddle(GRand *random, u128 q)
{
    const u128 extremes[] = {1, q - 1, q / 2, q / 2 + 1}, which = (u128)g_rand_int_range(random, 0, 8);
    return which < G_N_ELEMENTS(extremes) ? extremes[which] : some_value(random, q);
}

static void check_product(GRand *random, const table_source *source)
{
    const u128 q = source->ring->barrett.q, w = some_twiddle(random, q);
    twiddle stored;
    set_twiddle(&stored, 0, w, source);
    const field f = field_new(source->ring, NULL);
    const number y = heavy_number(random, 999), product = number_times(y, &stored, &f);
    ASSERT_U128(residue_of(product, q), oracle_mul_add(w, residue_of(y, q), 0, q), q);
    const double top = 1.001 + weight_of(y) / 683;
    ck_assert(size_of(product, 0) <= 2 && size_of(product, 1) <= 2.001 + weight_of(y) / 2 &&
              size_of(product, 2) <= top);
    ck_assert(__builtin_fabs(value_of(product)[0]) <= top * (double)q / 2);
    u128 finished[LANES];
    dword_store_plain(finished, product_finish(less_quotient(product, &f), &f));
    ASSERT_U128(finished[0], residue_of(product, q), q);
}

static void check_twist(GRand *random, const table_source *source)
{
    const u128 q = source->ring->barrett.q, w = some_twiddle(random, q);
    const u128 over_radix = oracle_pow(q / 2 + 1, LIMBS * LIMB_BITS, q);
    twiddle fixed[FIXED_TWIDDLES];
    set_twiddle(fixed, FIXED_FOLD, over_radix, source);
    tail powers = {0};
    set_power(&powers, 0, 0, w, source->ring);
    const field f = field_new(source->ring, fixed);
    const number y = heavy_number(random, 999),
                 product = twist_end(twist_start(&y, &powers, 1), &y, &powers, 1, &f);
    ASSERT_U128(residue_of(product, q),
                oracle_mul_add(oracle_mul_add(w, over_radix, 0, q), residue_of(y, q), 0, q), q);
    ck_assert(weight_of(product) < 2.2 * size_of(y, 0) + 1.5 * size_of(y, 1) + 2 * size_of(y, 2) + 10);
}

static void check_modulus(GRand *random, u128 q)
{
    const mod128_ring ring = mod128_ring_of(q, &DOUBLES);
    const u128 radix = ((u128)1 << LIMB_BITS) % q;
    const table_source source = {&ring, .radix = {radix, oracle_mul_add(radix, radix, 0, q)}};
    for (int round = 0; round < 40; round++) {
        check_product(random, &source);
        check_twist(random, &source);
    }
}

void check_heaviest_doubles(void)
{
    GRand *random = g_rand_new_with_seed(1);
    for (unsigned bits = 3; bits <= 124; bits++)
        for (int which = 0; which < 4; which++)
            check_modulus(random, some_modulus(random, bits, which) | 1);
}
