/* What the projectable kernels share: their modulus, and plain arithmetic for their references. It is slow,
 * and shares no method with the code that it checks. */
#pragma once
#include "lanes/operation.h"
#include <pisa/kernel.h>
#include <stdlib.h>
#include <sys/mman.h>

typedef unsigned __int128 u128; /* as in the lane layer */

/* A 124-bit prime with 2^22 dividing Q - 1. The kernels take it at run time and make no use of its form. */
#define Q_GAP 0x7bfffff
#define Q (((u128)1 << 124) - Q_GAP)
#define Q_NON_RESIDUE 5

/* The scalar of axpy. */
#define ALPHA ((u128)0x0123456789abcdef << 64 | 0xfedcba9876543210)

#define LOW_62(x) ((x) & (((u128)1 << 62) - 1))

/* a * b mod Q by Horner's rule in base 2^62, where 2^124 is Q_GAP. */
static inline u128 plain_mul(u128 a, u128 b)
{
    const u128 terms[3] = {(a >> 62) * (b >> 62), (a >> 62) * LOW_62(b) + LOW_62(a) * (b >> 62),
                           LOW_62(a) * LOW_62(b)};
    u128 sum = 0;
    for (int i = 0; i < 3; i++)
        sum = (sum >> 62) * Q_GAP + (LOW_62(sum) << 62) + terms[i];
    return sum % Q;
}

static inline u128 plain_pow(u128 base, u128 exponent)
{
    u128 power = 1;
    for (; exponent; exponent /= 2, base = plain_mul(base, base))
        if (exponent % 2)
            power = plain_mul(power, base);
    return power;
}

/* A root of unity of order n, a power of two. */
static inline u128 plain_root(size_t n)
{
    return plain_pow(Q_NON_RESIDUE, (Q - 1) >> __builtin_ctzl(n));
}

/* Memory for `free`, on huge pages if possible, so that its place in the caches is the same each run. */
static inline void *workload_memory(size_t bytes)
{
    const size_t huge = (size_t)2 << 20;
    bytes = (bytes + huge - 1) / huge * huge;
    void *memory = aligned_alloc(huge, bytes);
    if (!memory)
        abort();
    madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

/* The cyclic NTT in place, by decimation in frequency: natural order in, bit-reversed order out. */
static inline void plain_ntt(u128 *x, size_t n, u128 root)
{
    for (size_t half = n / 2; half; half /= 2, root = plain_mul(root, root))
        for (size_t start = 0; start < n; start += 2 * half) {
            u128 w = 1;
            for (u128 *a = x + start, *b = a + half; a < x + start + half; a++, b++, w = plain_mul(w, root)) {
                const u128 difference = *a + Q - *b;
                *a = (*a + *b) % Q;
                *b = plain_mul(difference % Q, w);
            }
        }
}

/* root^bitrev(j) for j < n/2, for `free`. */
static inline u128 *plain_twiddles(size_t n, u128 root)
{
    u128 *powers = malloc(n / 2 * sizeof *powers);
    if (!powers)
        abort();
    powers[0] = 1;
    for (size_t filled = 1; filled < n / 2; filled *= 2) {
        const u128 step = plain_pow(root, n / 4 / filled);
        for (size_t j = 0; j < filled; j++)
            powers[filled + j] = plain_mul(powers[j], step);
    }
    return powers;
}

/* Element i of a number split over two arrays, the high words first. */
static inline u128 split_get(uint64_t *const arrays[2], size_t i)
{
    return (u128)arrays[0][i] << 64 | arrays[1][i];
}

static inline void split_set(uint64_t *const arrays[2], size_t i, u128 value)
{
    arrays[0][i] = (uint64_t)(value >> 64);
    arrays[1][i] = (uint64_t)value;
}

static inline void split_reduce(uint64_t *const arrays[2], size_t n)
{
    for (size_t i = 0; i < n; i++)
        split_set(arrays, i, split_get(arrays, i) % Q);
}

/* The same for kernels on plain arrays, whose elements are two words. */
static inline u128 *as_plain(uint64_t *array)
{
    return (u128 *)(void *)array;
}

static inline void reduce_plain(uint64_t *array, size_t n)
{
    for (size_t i = 0; i < n; i++)
        as_plain(array)[i] %= Q;
}

static inline u128 plain_operation(vector_operation operation, u128 a, u128 b)
{
    return (operation == VECTOR_ADD   ? a + b
            : operation == VECTOR_SUB ? a + Q - b
            : operation == VECTOR_MUL ? plain_mul(a, b)
                                      : plain_mul(ALPHA, a) + b) %
           Q;
}

static inline void operation_on_plain(pisa_data *d, vector_operation operation)
{
    for (size_t i = 0; i < d->n; i++)
        as_plain(d->out[0])[i] = plain_operation(operation, as_plain(d->in[0])[i], as_plain(d->in[1])[i]);
}

static inline void ntt_of_plain(pisa_data *d)
{
    __builtin_memcpy(d->out[0], d->in[0], d->n * sizeof(u128));
    plain_ntt(as_plain(d->out[0]), d->n, plain_root(d->n));
}

static inline size_t butterflies(size_t n)
{
    return n / 2 * (size_t)__builtin_ctzl(n);
}

/* Whether the transforms take this size; if not, pisa is told. */
static inline int ntt_takes(pisa_data *d)
{
    if (d->n < 1 << 8 || d->n > 1 << 20 || (d->n & (d->n - 1)))
        d->refusal = "the NTT takes a power of two from 2^8 to 2^20.";
    return !d->refusal;
}
