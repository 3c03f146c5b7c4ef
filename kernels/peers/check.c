#include "check.h"
#include <glib.h>
#include <gmp.h>

/* Of a transform or a product this many results are checked, each of which depends on every input. */
enum { SAMPLES = 8 };

typedef struct {
    const peer *peer;
    size_t n;
    unsigned residue;
    coefficient q;
    coefficient *a, *b, *found, *points;
} trial;

static coefficient times(coefficient x, coefficient y, coefficient q)
{
    mp_limb_t limbs[3][2], product[4], quotient[4], rest[2] = {0, 0};
    memcpy(limbs, (coefficient[]){x, y, q}, sizeof limbs);
    mpn_mul_n(product, limbs[0], limbs[1], 2);
    mpn_tdiv_qr(quotient, rest, 0, product, 4, limbs[2], limbs[2][1] ? 2 : 1);
    return (coefficient)rest[1] << 64 | rest[0];
}

static void run(const trial *t, operation what, const coefficient *a, coefficient *result)
{
    g_assert(t->peer->run[what]); /* a peer with an inverse has a forward transform too */
    t->peer->load(t->peer->state, t->residue, OPERAND_A, a);
    t->peer->run[what](t->peer->state);
    t->peer->store(t->peer->state, t->residue, what, result);
}

static size_t sample(const trial *t, size_t index)
{
    return index * (t->n - 1) / (SAMPLES - 1);
}

/* The transform of x shows the point at which each output evaluates. It must be a root of x^n + 1. */
static bool forward_is_right(const trial *t)
{
    memset(t->found, 0, t->n * sizeof *t->found);
    t->found[1] = 1;
    run(t, FORWARD, t->found, t->points);
    run(t, FORWARD, t->a, t->found);
    for (size_t s = 0; s < SAMPLES; s++) {
        const size_t at = sample(t, s);
        coefficient value = 0, power = t->points[at];
        for (size_t i = t->n; i-- > 0;)
            value = (times(value, t->points[at], t->q) + t->a[i]) % t->q;
        for (size_t order = 1; order < t->n; order *= 2)
            power = times(power, power, t->q);
        if (value != t->found[at] || power != t->q - 1)
            return false;
    }
    return true;
}

static bool inverse_is_right(const trial *t)
{
    run(t, FORWARD, t->a, t->points);
    run(t, INVERSE, t->points, t->found);
    return memcmp(t->found, t->a, t->n * sizeof *t->a) == 0;
}

static bool multiply_is_right(const trial *t)
{
    run(t, MULTIPLY, t->a, t->found);
    for (size_t i = 0; i < t->n; i++)
        if (t->found[i] != times(t->a[i], t->b[i], t->q))
            return false;
    return true;
}

static bool product_is_right(const trial *t)
{
    run(t, PRODUCT, t->a, t->found);
    for (size_t s = 0; s < SAMPLES; s++) {
        const size_t at = sample(t, s);
        coefficient sum = 0;
        for (size_t i = 0; i < t->n; i++) {
            const coefficient term = times(t->a[i], t->b[(at + t->n - i) % t->n], t->q);
            sum = (sum + (i <= at ? term : t->q - term)) % t->q;
        }
        if (sum != t->found[at])
            return false;
    }
    return true;
}

static coefficient random_below(GRand *random, coefficient q)
{
    coefficient value = 0;
    for (int i = 0; i < 4; i++)
        value = value << 32 | g_rand_int(random);
    return value % q;
}

operation peer_check(const peer *p, size_t n)
{
    static bool (*const CHECKS[OPERATIONS])(const trial *) = {forward_is_right, inverse_is_right,
                                                              multiply_is_right, product_is_right};
    g_autofree coefficient *arrays = g_new(coefficient, 4 * n);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (unsigned residue = 0; residue < p->residues; residue++) {
        const trial t = {p,      n,          residue,        p->moduli[residue],
                         arrays, arrays + n, arrays + 2 * n, arrays + 3 * n};
        for (size_t i = 0; i < 2 * n; i++)
            arrays[i] = random_below(random, t.q);
        p->load(p->state, residue, OPERAND_B, t.b);
        for (operation what = 0; what < OPERATIONS; what++)
            if (p->run[what] && !CHECKS[what](&t))
                return what;
    }
    return OPERATIONS;
}
