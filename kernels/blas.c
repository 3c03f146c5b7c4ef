/* Vector add, subtract, multiply and axpy modulo a 124-bit prime: by the paper's algorithm on split arrays,
 * and tuned, on plain arrays, against the fastest back end of mod128.
 *
 *     pisa project kernels/blas.c [-- -DKARATSUBA] */
#include "paper/vector.h"
#include "workload.h"

static barrett modulus;

static void prepare_split(pisa_data *d)
{
    modulus = barrett_new(Q);
    split_reduce(d->in, d->n);
    split_reduce(d->in + 2, d->n);
}

#define PAPER_KERNEL(name, operation)                                                                        \
    static void name(pisa_data *d)                                                                           \
    {                                                                                                        \
        paper_vector(operation, &modulus, (split_array){d->out[0], d->out[1]},                               \
                     (split_array){d->in[0], d->in[1]}, (split_array){d->in[2], d->in[3]}, ALPHA, d->n);     \
    }                                                                                                        \
    static void name##_plain(pisa_data *d)                                                                   \
    {                                                                                                        \
        for (size_t i = 0; i < d->n; i++)                                                                    \
            split_set(d->out, i, plain_operation(operation, split_get(d->in, i), split_get(d->in + 2, i)));  \
    }                                                                                                        \
    PISA_KERNEL(name, .inputs = 4, .outputs = 2, .prepare = prepare_split, .reference = name##_plain)

PAPER_KERNEL(add_paper, VECTOR_ADD);
PAPER_KERNEL(sub_paper, VECTOR_SUB);
PAPER_KERNEL(mul_paper, VECTOR_MUL);
PAPER_KERNEL(axpy_paper, VECTOR_AXPY);

#ifndef PAPER_ONLY
#define ARITHMETIC_WORDS
#include "library.h"
#include "mod128/elementwise.h"

#define TUNED_KERNEL(name, operation)                                                                        \
    static void name(pisa_data *d)                                                                           \
    {                                                                                                        \
        full_vectors(operation, d->state, as_plain(d->out[0]), as_plain(d->in[0]), as_plain(d->in[1]),       \
                     ALPHA, d->n);                                                                           \
    }                                                                                                        \
    static void name##_today(pisa_data *d)                                                                   \
    {                                                                                                        \
        library_vector(d, operation);                                                                        \
    }                                                                                                        \
    static void name##_plain(pisa_data *d)                                                                   \
    {                                                                                                        \
        operation_on_plain(d, operation);                                                                    \
    }                                                                                                        \
    PISA_KERNEL(name, .inputs = 2, .outputs = 1, .words = 2, .prepare = prepare_vectors,                     \
                .release = release_ring, .reference = name##_plain, .baseline = name##_today)

static void prepare_vectors(pisa_data *d)
{
    library_prepare_vectors(d, NULL);
}

TUNED_KERNEL(add_tuned, VECTOR_ADD);
TUNED_KERNEL(sub_tuned, VECTOR_SUB);
TUNED_KERNEL(mul_tuned, VECTOR_MUL);
TUNED_KERNEL(axpy_tuned, VECTOR_AXPY);
#endif
