/* mod128: vector arithmetic and number-theoretic transforms modulo any q below 2^124, for x86-64.
 * Build with `pkg-config --cflags --libs mod128`.
 *
 * Arrays are plain mod128_t, with no alignment beyond the type's. Inputs and outputs lie in [0, q). An output
 * may be the same array as an input, but must not overlap one otherwise. No branch or address depends on the
 * values in an array. Rings and plans may be shared between threads.
 *
 * A function that returns int gives MOD128_OK or a negative code, and on failure leaves its outputs
 * untouched. */
#ifndef PISA_MOD128_H
#define PISA_MOD128_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

__extension__ typedef unsigned __int128 mod128_t;
typedef struct mod128_ring mod128_ring;
typedef struct mod128_ntt mod128_ntt;

/* Products are modulo x^n - 1, with a root of order n, or modulo x^n + 1, with a root of order 2n. */
typedef enum { MOD128_CYCLIC, MOD128_NEGACYCLIC } mod128_wrap;

enum {
    MOD128_OK = 0,
    MOD128_ERROR_MODULUS = -1,    /* q is below 2 or not below 2^124 */
    MOD128_ERROR_COMPOSITE = -2,  /* a transform needs a prime */
    MOD128_ERROR_SIZE = -3,       /* n is no power of two from 2 to 2^22 */
    MOD128_ERROR_NO_ROOT = -4,    /* the order does not divide q - 1 */
    MOD128_ERROR_WRONG_ROOT = -5, /* the root given has another order, or is not below q */
    MOD128_ERROR_MEMORY = -6,
    MOD128_ERROR_BACKEND = -7,     /* the back end asked for is unknown */
    MOD128_ERROR_UNSUPPORTED = -8, /* this CPU cannot run it */
    MOD128_ERROR_ARGUMENT = -9,    /* a null pointer, or an unknown wrap */
    MOD128_ERROR_NO_PRIME = -10    /* no prime fits the request */
};

/* The cause and the remedy, in a sentence that is never to be freed. */
const char *mod128_strerror(int code);

/* ---- Rings: any 2 <= q < 2^124, prime or not ---- */

/* Uses the fastest back end that the CPU has, or the one named by the variable MOD128_BACKEND. */
int mod128_ring_new(mod128_ring **ring, mod128_t q);

/* The same with "scalar", "avx2", "avx512" or "ifma"; NULL means the fastest. A CPU without FMA gets "scalar"
 * for any that it could otherwise run. */
int mod128_ring_new_on(mod128_ring **ring, mod128_t q, const char *name);

void mod128_ring_free(mod128_ring *ring); /* takes NULL */
const char *mod128_backend(const mod128_ring *ring);

/* out[i] = a[i] + b[i], a[i] - b[i] or a[i] * b[i], for any n. */
void mod128_add(const mod128_ring *ring, mod128_t *out, const mod128_t *a, const mod128_t *b, size_t n);
void mod128_sub(const mod128_ring *ring, mod128_t *out, const mod128_t *a, const mod128_t *b, size_t n);
void mod128_mul(const mod128_ring *ring, mod128_t *out, const mod128_t *a, const mod128_t *b, size_t n);

/* y[i] += alpha * x[i], for alpha below q. */
void mod128_axpy(const mod128_ring *ring, mod128_t *y, mod128_t alpha, const mod128_t *x, size_t n);

/* ---- Transforms: q prime, n a power of two from 2 to 2^22 ---- */

/* A root of 0 asks for the smallest of the right order. The plan may outlive the ring. */
int mod128_ntt_new(mod128_ntt **plan, const mod128_ring *ring, size_t n, mod128_wrap wrap, mod128_t root);
void mod128_ntt_free(mod128_ntt *plan); /* takes NULL */
mod128_t mod128_ntt_root(const mod128_ntt *plan);

/* The memory that the plan holds. That includes working space for one transform; a transform that finds it in
 * use by another thread allocates its own, and so can fail. */
size_t mod128_ntt_bytes(const mod128_ntt *plan);

/* Natural order in, bit-reversed order out: out[bitrev(k)] is the input polynomial at root^k (cyclic) or at
 * root^(2k + 1) (negacyclic). The inverse undoes that, scaling included. */
int mod128_ntt_forward(const mod128_ntt *plan, mod128_t *out, const mod128_t *in);
int mod128_ntt_inverse(const mod128_ntt *plan, mod128_t *out, const mod128_t *in);

/* `count` transforms that lie one after another, spread over `threads` threads; 0 means one for each CPU. */
int mod128_ntt_forward_batch(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, size_t count,
                             unsigned threads);
int mod128_ntt_inverse_batch(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, size_t count,
                             unsigned threads);

/* The product of two polynomials of n coefficients, wrapped as the plan says. */
int mod128_poly_mul(const mod128_ntt *plan, mod128_t *out, const mod128_t *a, const mod128_t *b);

/* out[bitrev(k)] = in[k], for any power of two n. */
int mod128_bit_reverse(mod128_t *out, const mod128_t *in, size_t n);

/* ---- Primes and roots. These take time that depends on their arguments ---- */

/* 1 if q is a prime below 2^124, and otherwise 0. A composite passes with probability below 2^-64. */
int mod128_is_prime(mod128_t q);

/* The `count` largest primes of exactly `bits` bits that are 1 modulo `order`, the largest first. */
int mod128_find_primes(mod128_t *primes, size_t count, unsigned bits, size_t order);

/* The smallest root of unity whose order is `order`, a power of two up to 2^23. */
int mod128_find_root(const mod128_ring *ring, mod128_t *root, size_t order);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
