/* For pisa bench: the library's operations on each back end, and its batches and planner on the fastest. */
#include "../library.h"

enum { BATCH = 32 };

#define NTT_FIELDS .inputs = 1, .outputs = 1, .size = 1 << 14, .release = release_plan, .unit = "butterfly"

#define VECTOR_KERNEL(name, code, operation)                                                                 \
    static void name##_##code(pisa_data *d)                                                                  \
    {                                                                                                        \
        library_vector(d, operation);                                                                        \
    }                                                                                                        \
    static void name##_##code##_plain(pisa_data *d)                                                          \
    {                                                                                                        \
        operation_on_plain(d, operation);                                                                    \
    }                                                                                                        \
    PISA_KERNEL(name##_##code, .inputs = 2, .outputs = 1, .words = 2, .prepare = prepare_vectors_##code,     \
                .release = release_ring, .reference = name##_##code##_plain)

/* The forward transform with the inverse root, between two bit reversals, over n. */
static void inverse_plain(pisa_data *d)
{
    u128 *out = as_plain(d->out[0]);
    mod128_bit_reverse(out, as_plain(d->in[0]), d->n);
    plain_ntt(out, d->n, plain_pow(plain_root(d->n), d->n - 1));
    mod128_bit_reverse(out, out, d->n);
    const u128 scale = plain_pow(d->n, Q - 2);
    for (size_t i = 0; i < d->n; i++)
        out[i] = plain_mul(out[i], scale);
}

#define BACKEND_KERNELS(code)                                                                                \
    static void prepare_vectors_##code(pisa_data *d)                                                         \
    {                                                                                                        \
        library_prepare_vectors(d, #code);                                                                   \
    }                                                                                                        \
    static void prepare_ntt_##code(pisa_data *d)                                                             \
    {                                                                                                        \
        library_prepare_ntt(d, #code, 1);                                                                    \
    }                                                                                                        \
    static void ntt_##code(pisa_data *d)                                                                     \
    {                                                                                                        \
        library_forward(d);                                                                                  \
    }                                                                                                        \
    static void inverse_##code(pisa_data *d)                                                                 \
    {                                                                                                        \
        mod128_ntt_inverse(d->state, as_plain(d->out[0]), as_plain(d->in[0]));                               \
    }                                                                                                        \
    PISA_KERNEL(ntt_##code, NTT_FIELDS, .words = 2, .prepare = prepare_ntt_##code,                           \
                .reference = ntt_of_plain, .work = butterflies);                                             \
    PISA_KERNEL(inverse_##code, NTT_FIELDS, .words = 2, .prepare = prepare_ntt_##code,                       \
                .reference = inverse_plain, .work = butterflies);                                            \
    VECTOR_KERNEL(add, code, VECTOR_ADD);                                                                    \
    VECTOR_KERNEL(sub, code, VECTOR_SUB);                                                                    \
    VECTOR_KERNEL(mul, code, VECTOR_MUL);                                                                    \
    VECTOR_KERNEL(axpy, code, VECTOR_AXPY)

BACKEND_KERNELS(scalar);
BACKEND_KERNELS(avx2);
BACKEND_KERNELS(avx512);
BACKEND_KERNELS(ifma);

static void prepare_one(pisa_data *d)
{
    library_prepare_ntt(d, NULL, 1);
}

/* Makes a plan and uses it once. The search for the smallest root is timed, though the check needs another.
 */
static void plan_fastest(pisa_data *d)
{
    const mod128_ring *ring = &((mod128_ntt *)d->state)->ring;
    mod128_ntt *plan = NULL;
    mod128_t smallest;
    if (mod128_find_root(ring, &smallest, d->n) == MOD128_OK &&
        mod128_ntt_new(&plan, ring, d->n, MOD128_CYCLIC, mod128_ntt_root(d->state)) == MOD128_OK)
        mod128_ntt_forward(plan, as_plain(d->out[0]), as_plain(d->in[0]));
    mod128_ntt_free(plan);
}
PISA_KERNEL(plan_fastest, NTT_FIELDS, .words = 2, .prepare = prepare_one, .reference = ntt_of_plain,
            .work = butterflies);

static void prepare_batch(pisa_data *d)
{
    library_prepare_ntt(d, NULL, BATCH);
}

static void batch_plain(pisa_data *d)
{
    __builtin_memcpy(d->out[0], d->in[0], BATCH * d->n * sizeof(u128));
    for (size_t i = 0; i < BATCH; i++)
        plain_ntt(as_plain(d->out[0]) + i * d->n, d->n, plain_root(d->n));
}

static size_t batch_butterflies(size_t n)
{
    return BATCH * butterflies(n);
}

static void batch_one(pisa_data *d)
{
    mod128_ntt_forward_batch(d->state, as_plain(d->out[0]), as_plain(d->in[0]), BATCH, 1);
}

static void batch_all(pisa_data *d)
{
    mod128_ntt_forward_batch(d->state, as_plain(d->out[0]), as_plain(d->in[0]), BATCH, 0);
}

#define BATCH_FIELDS                                                                                         \
    NTT_FIELDS, .words = 2 * BATCH, .prepare = prepare_batch, .reference = batch_plain,                      \
                .work = batch_butterflies
PISA_KERNEL(batch_one, BATCH_FIELDS);
PISA_KERNEL(batch_all, BATCH_FIELDS);
