/* 64-bit Montgomery products, and lazy 256-bit sums modulo 2^255 - 19. */
#include "arrays.h"
#include <pisa/real_scalar.h>

static uint64_t montgomery(uint64_t a, uint64_t b)
{
    const uint64_t q = 0xffffffffe400001, inverse = 0xf003100001c00001;
    uint64_t high, correction;
    _mul_u64(_mul_u64(a, b, &high) * inverse, q, &correction);
    return high - correction + q;
}

static void pointwise64(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n; i++)
        d.out[0][i] = montgomery(d.in[0][i], d.in[1][i]);
}
PISA_KERNEL(pointwise64, .inputs = 2, .outputs = 1);

static void product64_chain(pisa_data *data)
{
    const pisa_data d = *data;
    uint64_t product = 1;
    for (size_t i = 0; i < d.n; i++)
        product = montgomery(product, d.in[0][i]);
    d.out[0][0] = product;
}
PISA_KERNEL(product64_chain, .inputs = 1, .outputs = 1);

/* The chain folds its top bit back into the lowest word, so each sum waits for the whole of the last. */
#define WORKLOADS(name, operation)                                                                           \
    static void name(pisa_data *data)                                                                        \
    {                                                                                                        \
        const pisa_data d = *data;                                                                           \
        for (size_t i = 0; i < 4 * d.n; i += 4) {                                                            \
            const uint64_t *a = d.in[0] + i, *b = d.in[1] + i;                                               \
            uint64_t *r = d.out[0] + i;                                                                      \
            operation(r, r + 1, r + 2, r + 3, a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]);               \
        }                                                                                                    \
    }                                                                                                        \
    static void name##_chain(pisa_data *data)                                                                \
    {                                                                                                        \
        const pisa_data d = *data;                                                                           \
        uint64_t s[4] = {0};                                                                                 \
        for (const uint64_t *b = d.in[0]; b < d.in[0] + 4 * d.n; b += 4) {                                   \
            operation(s, s + 1, s + 2, s + 3, s[0], s[1], s[2], s[3], b[0], b[1], b[2], b[3]);               \
            operation(s, s + 1, s + 2, s + 3, s[0], s[1], s[2], s[3] & INT64_MAX, 19 * (s[3] >> 63), 0, 0,   \
                      0);                                                                                    \
        }                                                                                                    \
        __builtin_memcpy(d.out[0], s, sizeof s);                                                             \
    }                                                                                                        \
    PISA_KERNEL(name, .inputs = 2, .outputs = 1, .size = 256, .words = 4);                                   \
    PISA_KERNEL(name##_chain, .inputs = 1, .outputs = 1, .size = 256, .words = 4)

WORKLOADS(add256, _adc_u256);
WORKLOADS(sub256, _sbb_u256);
