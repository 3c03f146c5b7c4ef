#include "tests/oracle.h"

void oracle_set(mpz_t to, u128 value)
{
    mpz_import(to, 1, -1, sizeof value, 0, 0, &value);
}

u128 oracle_get(const mpz_t from)
{
    return (u128)mpz_getlimbn(from, 1) << 64 | mpz_getlimbn(from, 0);
}

static __thread mpz_t z[4];

static void set_all(u128 a, u128 b, u128 c, u128 q)
{
    static __thread gboolean ready;
    if (!ready)
        mpz_inits(z[0], z[1], z[2], z[3], NULL);
    ready = TRUE;
    oracle_set(z[0], a);
    oracle_set(z[1], b);
    oracle_set(z[2], c);
    oracle_set(z[3], q);
}

u128 oracle_mul_add(u128 a, u128 b, u128 c, u128 q)
{
    set_all(a, b, c, q);
    mpz_addmul(z[2], z[0], z[1]);
    mpz_mod(z[2], z[2], z[3]);
    return oracle_get(z[2]);
}

u128 oracle_pow(u128 base, u128 exponent, u128 q)
{
    set_all(base, exponent, 0, q);
    mpz_powm(z[2], z[0], z[1], z[3]);
    return oracle_get(z[2]);
}

u128 oracle_evaluate(const u128 *coefficients, size_t n, u128 point, u128 q)
{
    u128 sum = 0;
    while (n-- > 0)
        sum = oracle_mul_add(sum, point, coefficients[n], q);
    return sum;
}

size_t reverse_bits(size_t index, size_t n)
{
    size_t reversed = 0;
    for (; n > 1; n /= 2, index /= 2)
        reversed = 2 * reversed + index % 2;
    return reversed;
}

static u128 uniform(GRand *random)
{
    u128 value = 0;
    for (int i = 0; i < 4; i++)
        value = value << 32 | g_rand_int(random);
    return value;
}

u128 some_modulus(GRand *random, unsigned bits, int which)
{
    const u128 smallest = (u128)1 << (bits - 1);
    return smallest + (which == 0 ? 0 : which == 1 ? smallest - 1 : uniform(random) % smallest);
}

u128 some_value(GRand *random, u128 q)
{
    const u128 near = (u128)g_rand_int_range(random, 0, 3),
               power = (u128)1 << g_rand_int_range(random, 0, 124);
    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        return near % q;
    case 1:
    case 2:
        return q - 1 - near % q;
    case 3:
        return (power + near - 1) % q;
    case 4:
        return q - 1 - (power - 1) % q;
    default:
        return uniform(random) % q;
    }
}
