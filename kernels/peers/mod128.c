/* Every back end that this CPU has, of one build of mod128. LABEL tells the builds apart. */
#include "peer.h"
#include <pisa/mod128.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef LABEL
#define LABEL ""
#endif

typedef struct {
    size_t n;
    mod128_ring *ring;
    mod128_ntt *plan;
    mod128_t *operands[2], *result;
} library;

static void load(void *state, unsigned residue, operand which, const coefficient *from)
{
    (void)residue;
    const library *l = state;
    memcpy(l->operands[which], from, l->n * sizeof *from);
}

static void store(void *state, unsigned residue, operation last, coefficient *to)
{
    (void)residue;
    (void)last;
    const library *l = state;
    memcpy(to, l->result, l->n * sizeof *to);
}

static void forward(void *state)
{
    const library *l = state;
    mod128_ntt_forward(l->plan, l->result, l->operands[0]);
}

static void inverse(void *state)
{
    const library *l = state;
    mod128_ntt_inverse(l->plan, l->result, l->operands[0]);
}

static void multiply(void *state)
{
    const library *l = state;
    mod128_mul(l->ring, l->result, l->operands[0], l->operands[1], l->n);
}

static void product(void *state)
{
    const library *l = state;
    mod128_poly_mul(l->plan, l->result, l->operands[0], l->operands[1]);
}

unsigned peers_open(size_t n, const coefficient *prime, peer *into)
{
    static const char *const BACK_ENDS[] = {"ifma", "avx512", "avx2", "scalar"};
    static library libraries[MOST_PEERS_IN_AN_ADAPTER];
    unsigned count = 0;
    for (size_t i = 0; i < sizeof BACK_ENDS / sizeof *BACK_ENDS; i++) {
        library *l = &libraries[count];
        if (mod128_ring_new_on(&l->ring, *prime, BACK_ENDS[i]) != MOD128_OK ||
            mod128_ntt_new(&l->plan, l->ring, n, MOD128_NEGACYCLIC, 0) != MOD128_OK)
            continue;
        mod128_t *arrays = aligned_alloc(64, 3 * n * sizeof *arrays);
        if (!arrays)
            break;
        *l = (library){n, l->ring, l->plan, {arrays, arrays + n}, arrays + 2 * n};
        into[count] = (peer){"", 1, {*prime}, l, load, store, {forward, inverse, multiply, product}};
        snprintf(into[count].name, sizeof into->name, "mod128 %s%s", BACK_ENDS[i], LABEL);
        count++;
    }
    return count;
}
