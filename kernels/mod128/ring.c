#include "internal.h"
#include <stdlib.h>
#include <string.h>

/* Whether PISA_DISABLE, a list with commas, names the feature. It lets tests reach every back end's refusal.
 */
static bool hidden(const char *feature)
{
    const char *at = getenv("PISA_DISABLE");
    for (size_t length; at && *(at += strspn(at, ", ")); at += length) {
        length = strcspn(at, ", ");
        if (length == strlen(feature) && strncmp(at, feature, length) == 0)
            return true;
    }
    return false;
}

#define HAS(feature) (__builtin_cpu_supports(feature) && !hidden(feature))

static int choose_backend(const char *name, const backend **chosen)
{
    __builtin_cpu_init();
    const bool avx2 = HAS("avx") && HAS("avx2"), avx512 = avx2 && HAS("avx512f") && HAS("avx512dq");
    const struct {
        const backend *code;
        bool usable;
    } fastest_first[] = {
        {&mod128_ifma, avx512 && HAS("avx512ifma") && HAS("avx512vbmi2")},
        {&mod128_avx512, avx512},
        {&mod128_avx2, avx2},
        {&mod128_scalar, true},
    };
    for (size_t i = 0; i < sizeof fastest_first / sizeof *fastest_first; i++)
        if (name && *name ? strcmp(name, fastest_first[i].code->name) == 0 : fastest_first[i].usable) {
            /* A virtual machine may hide FMA alone. */
            *chosen = HAS("fma") ? fastest_first[i].code : &mod128_scalar;
            return fastest_first[i].usable ? MOD128_OK : MOD128_ERROR_UNSUPPORTED;
        }
    return MOD128_ERROR_BACKEND;
}

int mod128_ring_new_on(mod128_ring **ring, mod128_t q, const char *name)
{
    if (!ring)
        return MOD128_ERROR_ARGUMENT;
    if (q < 2 || q >> 124)
        return MOD128_ERROR_MODULUS;
    const backend *code = NULL;
    const int status = choose_backend(name, &code);
    if (status != MOD128_OK)
        return status;
    mod128_ring *made = malloc(sizeof *made);
    if (!made)
        return MOD128_ERROR_MEMORY;
    *made = mod128_ring_of(q, code);
    made->prime = mod128_is_prime(q);
    *ring = made;
    return MOD128_OK;
}

int mod128_ring_new(mod128_ring **ring, mod128_t q)
{
    return mod128_ring_new_on(ring, q, getenv("MOD128_BACKEND"));
}

void mod128_ring_free(mod128_ring *ring)
{
    free(ring);
}

const char *mod128_backend(const mod128_ring *ring)
{
    return ring->code->name;
}

void mod128_add(const mod128_ring *ring, mod128_t *out, const mod128_t *a, const mod128_t *b, size_t n)
{
    ring->code->vector(VECTOR_ADD, 0, ring, out, a, b, n);
}

void mod128_sub(const mod128_ring *ring, mod128_t *out, const mod128_t *a, const mod128_t *b, size_t n)
{
    ring->code->vector(VECTOR_SUB, 0, ring, out, a, b, n);
}

void mod128_mul(const mod128_ring *ring, mod128_t *out, const mod128_t *a, const mod128_t *b, size_t n)
{
    ring->code->vector(VECTOR_MUL, 0, ring, out, a, b, n);
}

void mod128_axpy(const mod128_ring *ring, mod128_t *y, mod128_t alpha, const mod128_t *x, size_t n)
{
    ring->code->vector(VECTOR_AXPY, alpha, ring, y, x, y, n);
}
