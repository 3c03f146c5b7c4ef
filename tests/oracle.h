/* GMP as the judge of 128-bit modular arithmetic, and seeded values to judge it on. */
#pragma once
#include <glib.h>
#include <gmp.h>

typedef unsigned __int128 u128;

#define PRIME_124 (((u128)1 << 124) - 0x7bfffff)

void oracle_set(mpz_t to, u128 value);
u128 oracle_get(const mpz_t from); /* its low 128 bits */

/* (a * b + c) mod q, and base^exponent mod q. */
u128 oracle_mul_add(u128 a, u128 b, u128 c, u128 q);
u128 oracle_pow(u128 base, u128 exponent, u128 q);

/* The polynomial with n coefficients at `point`. */
u128 oracle_evaluate(const u128 *coefficients, size_t n, u128 point, u128 q);

size_t reverse_bits(size_t index, size_t n);

/* The smallest modulus of that width for `which` 0, the largest for 1, and a random one otherwise. */
u128 some_modulus(GRand *random, unsigned bits, int which);

/* Below q: often 0, q - 1 or next to a power of two, and so next to any limb's boundary. */
u128 some_value(GRand *random, u128 q);

#define ASSERT_U128(found, expected, q)                                                                      \
    if ((found) != (expected))                                                                               \
    ck_abort_msg("%s is %016lx%016lx, not %016lx%016lx, modulo %016lx%016lx", #found, HALVES(found),         \
                 HALVES(expected), HALVES(q))
#define HALVES(x) (unsigned long)((u128)(x) >> 64), (unsigned long)(x)
