/* The paper's vector operations. n is a multiple of LANES, and `out` may be an input. */
#pragma once
#include "dword.h"

typedef enum { VECTOR_ADD, VECTOR_SUB, VECTOR_MUL, VECTOR_AXPY } vector_operation;

LANE_INLINE void vector_loop(vector_operation operation, const barrett_lanes m, split_array out,
                             split_array a, split_array b, dword alpha, size_t n)
{
    for (size_t i = 0; i < n; i += LANES) {
        const dword x = dword_load(a, i), y = dword_load(b, i);
        dword_store(out, i,
                    operation == VECTOR_ADD   ? add_mod(x, y, &m)
                    : operation == VECTOR_SUB ? sub_mod(x, y, &m)
                    : operation == VECTOR_MUL ? mul_mod(x, y, &m)
                                              : add_mod(mul_mod(alpha, x, &m), y, &m));
    }
}

/* out = a + b, a - b, a * b or alpha * a + b. */
LANE_INLINE void paper_vector(vector_operation operation, const barrett *m, split_array out, split_array a,
                              split_array b, u128 alpha, size_t n)
{
    if (m->shift >= 64 || operation == VECTOR_ADD || operation == VECTOR_SUB)
        vector_loop(operation, barrett_spread(m, true), out, a, b, dword_all(alpha), n);
    else
        vector_loop(operation, barrett_spread(m, false), out, a, b, dword_all(alpha), n);
}
