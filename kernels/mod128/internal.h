/* What the library's parts share. The symbols are hidden in the shared library. */
#pragma once
#include "../lanes/operation.h"
#include "../paper/modulus.h"
#include <pisa/mod128.h>
#include <stdbool.h>
#include <stdint.h>

/* A checking build (-DMOD128_CHECK) asserts every bound that the lazy arithmetic relies on. */
#ifdef MOD128_CHECK
#undef NDEBUG
#include <assert.h>
#endif

enum {
    MAX_LIMBS = 3,
    MAX_LOG_POINTS = 22,
    MIN_TUNED_POINTS = 64, /* smaller transforms take a plain scalar loop */
};

/* A modulus in IFMA's limbs. Barrett's method drops the `skip` lowest limbs of a product. */
typedef struct {
    uint64_t q[MAX_LIMBS];
    uint64_t minus_q[MAX_LIMBS]; /* 2^156 - q */
    uint64_t mu[MAX_LIMBS];      /* floor(2^(52 (skip + 3)) / q) */
    double weight[MAX_LIMBS];    /* a little under 2^(52 i) / q */
    int skip;                    /* the most for which 2^(52 skip) < q */
    bool twice;                  /* the estimate may be short by two */
} limb_modulus;

/* doubles/double_twiddles.h explains these. */
typedef struct {
    double ratio[MAX_LIMBS], limb[MAX_LIMBS][MAX_LIMBS];
} double_twiddle;

typedef struct {
    double minus_q[MAX_LIMBS], inverse;
} double_modulus;

typedef struct {
    double_modulus own;
    double_modulus scaled; /* q 2^scale, for doubles/double_vector.h */
    unsigned scale;
    double_twiddle fold; /* B^3, modulo that */
} double_constants;

typedef struct backend backend;

struct mod128_ring {
    const backend *code;
    barrett barrett;
    union {
        limb_modulus limbs;
        double_constants doubles;
        uint64_t reciprocal; /* on two words: floor(2^128 / q) */
    };
    uint64_t inverse; /* 1 / q modulo 2^64, for odd q */
    bool prime;
};

/* The tables of one direction. A transform splits x^n -+ 1 in halves down to blocks of eight coefficients.
 * The splits form a tree, in which node k has children 2k and 2k + 1; a "tail" finishes each block. */
typedef struct {
    void *nodes; /* a twiddle for each node from 1 to n/8 - 1 */
    void *fixed; /* the twiddles below */
    void *tails;
} tables;

/* For L limbs of R bits: w^0 to w^3, where w is the root of order 8; then 2^(RL) and its inverse; then the
 * scale, which is 1 / n in the inverse. */
enum {
    FIXED_ONE,
    FIXED_EIGHTH,
    FIXED_QUARTER,
    FIXED_THREE_EIGHTHS,
    FIXED_RADIX,
    FIXED_FOLD,
    FIXED_SCALE,
    FIXED_SCALED_ROOT, /* node 1 times that */
    FIXED_TWIDDLES
};

struct mod128_ntt {
    mod128_ring ring;
    size_t n, bytes;
    bool cyclic;
    mod128_t root;
    mod128_t scale; /* 1 / n */
    tables forward, inverse;
    void *work;
    bool *work_taken;
    void *memory;
};

/* What a table's entries are made from. */
typedef struct {
    const mod128_ring *ring;
    mod128_t radix[MAX_LIMBS]; /* 2^(R (i + 1)) mod q */
    mod128_t roots[4];         /* w^0 to w^3 */
    mod128_t scale;            /* 1 forward, and 1 / n back */
} table_source;

typedef void transform(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work);

struct backend {
    const char *name;
    int limbs, limb_bits;
    size_t work_bytes, twiddle_bytes, tail_bytes; /* for a point, a node and a block */
    /* alpha comes early, since gcc and older clang disagree on 128 bits in the last argument register. */
    void (*vector)(vector_operation operation, mod128_t alpha, const mod128_ring *ring, mod128_t *out,
                   const mod128_t *a, const mod128_t *b, size_t n);
    void (*set_modulus)(mod128_ring *ring);
    void (*set_twiddle)(void *table, size_t index, mod128_t w, const table_source *source);
    void (*set_tail)(void *table, size_t block, mod128_t point, const table_source *source);
    transform *forward, *inverse;
    /* NULL where three transforms are as quick. `spare` is as large as `work`. */
    void (*product)(const mod128_ntt *plan, mod128_t *out, const mod128_t *a, const mod128_t *b, void *work,
                    void *spare);
};

extern const backend mod128_scalar, mod128_avx2, mod128_avx512, mod128_ifma;

/* A ring for any back end, pisa's projected one included, without the test for primality. */
mod128_ring mod128_ring_of(mod128_t q, const backend *code);

/* On single numbers in [0, q). */
mod128_t mod128_plus(const mod128_ring *ring, mod128_t a, mod128_t b);
mod128_t mod128_minus(const mod128_ring *ring, mod128_t a, mod128_t b);
mod128_t mod128_times(const mod128_ring *ring, mod128_t a, mod128_t b);
mod128_t mod128_power(const mod128_ring *ring, mod128_t base, mod128_t exponent);

/* The residue nearest zero, of a public number. */
static inline __int128 centred(mod128_t a, const mod128_ring *ring)
{
    return (__int128)(a > ring->barrett.q / 2 ? a - ring->barrett.q : a);
}

/* Memory for `free`, 64-byte aligned, on huge pages if it is large; or NULL. */
void *mod128_allocate(size_t bytes);

/* Working space for one transform: the plan's own if that is free. NULL without memory. */
void *mod128_take_work(const mod128_ntt *plan);
void mod128_return_work(const mod128_ntt *plan, void *work);

transform *mod128_transform(const mod128_ntt *plan, bool inverse);
