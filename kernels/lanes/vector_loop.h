/* The loop of the vector operations, over any layout and any multiplication in three steps. Define first:
 *
 *   VECTOR_ARRAY, VECTOR_LOAD(array, i), VECTOR_STORE(array, i, dword)
 *   barrett_lanes, with a dword q; partial_product; barrett_multiply, barrett_estimate and barrett_finish */
#pragma once
#include "dword.h"
#include "operation.h"

/* n is a positive multiple of LANES. `out` may be an input. */
LANE_INLINE void vector_loop(vector_operation operation, const barrett_lanes *m, VECTOR_ARRAY out, VECTOR_ARRAY a,
                             VECTOR_ARRAY b, dword alpha, size_t n)
{
    if (operation == VECTOR_ADD || operation == VECTOR_SUB) {
        for (size_t i = 0; i < n; i += LANES)
            VECTOR_STORE(out, i, operation == VECTOR_ADD ? add_mod(VECTOR_LOAD(a, i), VECTOR_LOAD(b, i), m->q)
                                                         : sub_mod(VECTOR_LOAD(a, i), VECTOR_LOAD(b, i), m->q));
        return;
    }
#define PRODUCT(i) barrett_multiply(VECTOR_LOAD(a, i), operation == VECTOR_MUL ? VECTOR_LOAD(b, i) : alpha, m)
#define FINISH(i, p)                                                                                         \
    VECTOR_STORE(out, i, operation == VECTOR_MUL ? barrett_finish(p, m) : add_mod(barrett_finish(p, m), VECTOR_LOAD(b, i), m->q))
    if (LANES < 8) { /* sixteen registers hold only one product */
        for (size_t i = 0; i < n; i += LANES)
            FINISH(i, barrett_estimate(PRODUCT(i), m));
        return;
    }
    /* One product's chain of dependent instructions is longer than a core's scheduler, so each iteration does
     * different steps of three. Past the end it repeats the last, and drops the result. */
    const size_t last = n - LANES;
    partial_product older = barrett_estimate(PRODUCT(0), m), newer = PRODUCT(last < LANES ? last : LANES);
    for (size_t i = 0; i < n; i += LANES) {
        FINISH(i, older);
        older = barrett_estimate(newer, m);
        newer = PRODUCT(last < i + 2 * LANES ? last : i + 2 * LANES);
    }
#undef PRODUCT
#undef FINISH
}
