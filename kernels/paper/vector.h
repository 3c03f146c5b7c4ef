/* The paper's vector operations. n is a multiple of LANES, and `out` may be an input. */
#pragma once
#include "barrett.h"

#include "../lanes/vector_loop.h"

/* out = a + b, a - b, a * b or alpha * a + b. */
LANE_INLINE void paper_vector(vector_operation operation, const barrett *m, split_array out, split_array a,
                              split_array b, u128 alpha, size_t n)
{
    const barrett_lanes wide = barrett_spread(m, true), narrow = barrett_spread(m, false);
    if (m->shift >= 64 || operation == VECTOR_ADD || operation == VECTOR_SUB)
        vector_loop(operation, &wide, false, out, a, b, dword_all(alpha), n);
    else
        vector_loop(operation, &narrow, false, out, a, b, dword_all(alpha), n);
}
