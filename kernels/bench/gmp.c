/* For pisa bench: GMP's mpz, with every number allocated and converted beforehand. Only the first call copies
 * its results out, for the check; that call is never timed. */
#include "../workload.h"
#include <gmp.h>
#include <stdbool.h>

static mpz_t q, alpha, product;
static mpz_t *a, *b, *c;
static bool first_call;

static void set(mpz_t to, u128 value)
{
    mpz_init2(to, 192);
    mpz_import(to, 1, -1, sizeof value, 0, 0, &value);
}

static mpz_t *numbers(const u128 *values, size_t n)
{
    mpz_t *all = malloc(n * sizeof *all);
    if (!all)
        abort();
    for (size_t i = 0; i < n; i++)
        set(all[i], values[i]);
    return all;
}

static void start(pisa_data *d)
{
    set(q, Q);
    set(alpha, ALPHA);
    mpz_init2(product, 320);
    reduce_plain(d->in[0], d->n);
    c = numbers(as_plain(d->in[0]), d->n);
    first_call = true;
}

static void prepare_vectors(pisa_data *d)
{
    start(d);
    reduce_plain(d->in[1], d->n);
    a = numbers(as_plain(d->in[0]), d->n);
    b = numbers(as_plain(d->in[1]), d->n);
}

static void prepare_ntt(pisa_data *d)
{
    if (!ntt_takes(d))
        return;
    start(d);
    u128 *powers = plain_twiddles(d->n, plain_root(d->n));
    a = numbers(powers, d->n / 2);
    b = NULL;
    free(powers);
}

static void free_numbers(mpz_t *all, size_t n)
{
    for (size_t i = 0; all && i < n; i++)
        mpz_clear(all[i]);
    free(all);
}

static void release(pisa_data *d)
{
    free_numbers(a, b ? d->n : d->n / 2);
    free_numbers(b, d->n);
    free_numbers(c, d->n);
    mpz_clears(q, alpha, product, NULL);
}

static void finish(pisa_data *d)
{
    for (size_t i = 0; first_call && i < d->n; i++)
        as_plain(d->out[0])[i] = (u128)mpz_getlimbn(c[i], 1) << 64 | mpz_getlimbn(c[i], 0);
    first_call = false;
}

static inline void add_mod(mpz_t sum, const mpz_t x, const mpz_t y)
{
    mpz_add(sum, x, y);
    if (mpz_cmp(sum, q) >= 0)
        mpz_sub(sum, sum, q);
}

static inline void sub_mod(mpz_t difference, const mpz_t x, const mpz_t y)
{
    mpz_sub(difference, x, y);
    if (mpz_sgn(difference) < 0)
        mpz_add(difference, difference, q);
}

static inline void mul_mod(mpz_t result, const mpz_t x, const mpz_t y)
{
    mpz_mul(product, x, y);
    mpz_mod(result, product, q);
}

#define VECTOR_KERNEL(name, operation, step)                                                                 \
    static void name(pisa_data *d)                                                                           \
    {                                                                                                        \
        for (size_t i = 0; i < d->n; i++)                                                                    \
            step;                                                                                            \
        finish(d);                                                                                           \
    }                                                                                                        \
    static void name##_plain(pisa_data *d)                                                                   \
    {                                                                                                        \
        operation_on_plain(d, operation);                                                                    \
    }                                                                                                        \
    PISA_KERNEL(name, .inputs = 2, .outputs = 1, .words = 2, .prepare = prepare_vectors, .release = release, \
                .reference = name##_plain)

VECTOR_KERNEL(add_gmp, VECTOR_ADD, add_mod(c[i], a[i], b[i]));
VECTOR_KERNEL(sub_gmp, VECTOR_SUB, sub_mod(c[i], a[i], b[i]));
VECTOR_KERNEL(mul_gmp, VECTOR_MUL, mul_mod(c[i], a[i], b[i]));
VECTOR_KERNEL(axpy_gmp, VECTOR_AXPY, (mul_mod(c[i], alpha, a[i]), add_mod(c[i], c[i], b[i])));

/* In place, so each call transforms the last one's result. */
static void ntt_gmp(pisa_data *d)
{
    for (size_t half = d->n / 2; half > 0; half /= 2)
        for (size_t block = 0; block < d->n / 2 / half; block++)
            for (mpz_t *x = c + 2 * half * block, *end = x + half; x < end; x++) {
                mul_mod(product, x[half], a[block]);
                sub_mod(x[half], x[0], product);
                add_mod(x[0], x[0], product);
            }
    finish(d);
}
PISA_KERNEL(ntt_gmp, .inputs = 1, .outputs = 1, .size = 1 << 14, .words = 2, .prepare = prepare_ntt,
            .release = release, .reference = ntt_of_plain, .unit = "butterfly", .work = butterflies);
