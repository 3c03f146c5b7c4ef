/* The vector operations on plain arrays of any length, over any arithmetic. */
#pragma once
#if defined(ARITHMETIC_WORDS) || defined(ARITHMETIC_SIGNED)
#include "words/word_barrett.h"
#elif defined(ARITHMETIC_IFMA)
#include "ifma/ifma_vector.h"
#else
#include "doubles/double_vector.h"
#endif

#include "../lanes/vector_loop.h" /* a loop over the steps of the header above */

/* n is a positive multiple of LANES. */
LANE_INLINE void full_vectors(vector_operation operation, const mod128_ring *ring, mod128_t *out,
                              const mod128_t *a, const mod128_t *b, mod128_t alpha, size_t n)
{
    if (operation == VECTOR_ADD || operation == VECTOR_SUB || ring_is_wide(ring)) {
        const barrett_lanes m = ring_spread(ring, true);
#ifdef ARITHMETIC_IFMA
        if (operation == VECTOR_MUL)
            scaled_mul(ring, out, a, b, n);
        else if (operation == VECTOR_AXPY)
            scaled_axpy(alpha, ring, out, a, b, n);
        else
#endif
            vector_loop(operation, &m, true, PLAIN_ARRAY(out), PLAIN_ARRAY(a), PLAIN_ARRAY(b),
                        dword_all(alpha), n);
    } else {
        const barrett_lanes m = ring_spread(ring, false);
        vector_loop(operation, &m, true, PLAIN_ARRAY(out), PLAIN_ARRAY(a), PLAIN_ARRAY(b), dword_all(alpha),
                    n);
    }
}

static __attribute__((noinline, unused)) void tuned_vector(vector_operation operation, mod128_t alpha,
                                                           const mod128_ring *ring, mod128_t *out,
                                                           const mod128_t *a, const mod128_t *b, size_t n)
{
    const size_t whole = n / LANES * LANES;
    if (LANES > 1 && whole < n)
        mod128_scalar.vector(operation, alpha, ring, out + whole, a + whole, b + whole, n - whole);
    if (whole == 0)
        return;
    if (operation == VECTOR_ADD)
        full_vectors(VECTOR_ADD, ring, out, a, b, alpha, whole);
    else if (operation == VECTOR_SUB)
        full_vectors(VECTOR_SUB, ring, out, a, b, alpha, whole);
    else if (operation == VECTOR_MUL)
        full_vectors(VECTOR_MUL, ring, out, a, b, alpha, whole);
    else
        full_vectors(VECTOR_AXPY, ring, out, a, b, alpha, whole);
}
