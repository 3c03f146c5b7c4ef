/* Vector add, subtract, multiply and axpy modulo a 124-bit prime, by the paper's algorithm.
 *
 *     pisa project kernels/blas.c [-- -DKARATSUBA] */
#include "paper/vector.h"
#include "workload.h"

static barrett modulus;

static void prepare_paper(pisa_data *d)
{
    modulus = barrett_new(Q);
    split_reduce(d->in, d->n);
    split_reduce(d->in + 2, d->n);
}

static u128 plain(vector_operation operation, u128 a, u128 b)
{
    return (operation == VECTOR_ADD   ? a + b
            : operation == VECTOR_SUB ? a + Q - b
            : operation == VECTOR_MUL ? plain_mul(a, b)
                                      : plain_mul(ALPHA, a) + b) %
           Q;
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
            split_set(d->out, i, plain(operation, split_get(d->in, i), split_get(d->in + 2, i)));            \
    }                                                                                                        \
    PISA_KERNEL(name, .inputs = 4, .outputs = 2, .prepare = prepare_paper, .reference = name##_plain)

PAPER_KERNEL(add_paper, VECTOR_ADD);
PAPER_KERNEL(sub_paper, VECTOR_SUB);
PAPER_KERNEL(mul_paper, VECTOR_MUL);
PAPER_KERNEL(axpy_paper, VECTOR_AXPY);
