/* FLINT's polynomials modulo the prime. It has no transform of its own to offer. */
#include "peer.h"
#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <stdio.h>

static struct {
    slong n;
    fmpz_mod_ctx_t ring;
    fmpz_mod_poly_t operands[2], result, upper;
} flint;

static void set_number(fmpz_t to, coefficient value)
{
    fmpz_set_uiui(to, (mp_limb_t)(value >> 64), (mp_limb_t)value);
}

static void load(void *state, unsigned residue, operand which, const coefficient *from)
{
    (void)state;
    (void)residue;
    fmpz_t number;
    fmpz_init(number);
    for (slong i = 0; i < flint.n; i++) {
        set_number(number, from[i]);
        fmpz_mod_poly_set_coeff_fmpz(flint.operands[which], i, number, flint.ring);
    }
    fmpz_clear(number);
}

static void store(void *state, unsigned residue, operation last, coefficient *to)
{
    (void)state;
    (void)residue;
    (void)last;
    fmpz_t number;
    fmpz_init(number);
    for (slong i = 0; i < flint.n; i++) {
        mp_limb_t high, low;
        fmpz_mod_poly_get_coeff_fmpz(number, flint.result, i, flint.ring);
        fmpz_get_uiui(&high, &low, number);
        to[i] = (coefficient)high << 64 | low;
    }
    fmpz_clear(number);
}

static void product(void *state)
{
    (void)state;
    fmpz_mod_poly_mul(flint.result, flint.operands[0], flint.operands[1], flint.ring);
    fmpz_mod_poly_shift_right(flint.upper, flint.result, flint.n, flint.ring);
    fmpz_mod_poly_truncate(flint.result, flint.n, flint.ring);
    fmpz_mod_poly_sub(flint.result, flint.result, flint.upper, flint.ring);
}

unsigned peers_open(size_t n, const coefficient *prime, peer *into)
{
    fmpz_t modulus;
    fmpz_init(modulus);
    set_number(modulus, *prime);
    flint.n = (slong)n;
    fmpz_mod_ctx_init(flint.ring, modulus);
    fmpz_clear(modulus);
    fmpz_mod_poly_init(flint.operands[0], flint.ring);
    fmpz_mod_poly_init(flint.operands[1], flint.ring);
    fmpz_mod_poly_init(flint.result, flint.ring);
    fmpz_mod_poly_init(flint.upper, flint.ring);
    *into = (peer){"", 1, {*prime}, NULL, load, store, {[PRODUCT] = product}};
    snprintf(into->name, sizeof into->name, "FLINT %s", FLINT_VERSION);
    return 1;
}
