/* The loop of the vector operations, over any multiplication in three steps. Define first barrett_lanes, with
 * a dword q; partial_product, of words, `low` then `top`; and barrett_multiply, _estimate and _finish. */
#pragma once
#include "dword.h"
#include "operation.h"
#include <stdbool.h>

/* These copy word by word: a compiler may copy a whole struct in narrower pieces, which stalls later loads.
 */
enum { PRODUCT_WORDS = sizeof(partial_product) / sizeof(word) };

LANE_INLINE void keep(partial_product *to, partial_product p, bool low_too)
{
    UNROLLED
    for (int i = low_too ? 0 : PRODUCT_WORDS / 2; i < PRODUCT_WORDS; i++)
        ((word *)to)[i] = ((const word *)&p)[i];
}

LANE_INLINE partial_product fetch(const partial_product *from)
{
    partial_product p;
    UNROLLED
    for (int i = 0; i < PRODUCT_WORDS; i++)
        ((word *)&p)[i] = ((const word *)from)[i];
    return p;
}

/* With `plain`, an array's `low` points to whole 128-bit numbers. */
#define PLAIN_ARRAY(numbers) ((split_array){NULL, (uint64_t *)(numbers)})
#define VECTOR_LOAD(array, i)                                                                                \
    (plain ? dword_load_plain((const u128 *)(array).low + (i)) : dword_load(array, i))
#define VECTOR_STORE(array, i, value)                                                                        \
    (plain ? dword_store_plain((u128 *)(array).low + (i), value) : dword_store(array, i, value))

/* n is a positive multiple of LANES. `out` may be an input. */
LANE_INLINE void vector_loop(vector_operation operation, const barrett_lanes *m, bool plain, split_array out,
                             split_array a, split_array b, dword alpha, size_t n)
{
    if (operation == VECTOR_ADD || operation == VECTOR_SUB) {
        for (size_t i = 0; i < n; i += LANES)
            VECTOR_STORE(out, i,
                         operation == VECTOR_ADD ? add_mod(VECTOR_LOAD(a, i), VECTOR_LOAD(b, i), m->q)
                                                 : sub_mod(VECTOR_LOAD(a, i), VECTOR_LOAD(b, i), m->q));
        return;
    }
#define PRODUCT(i) barrett_multiply(VECTOR_LOAD(a, i), operation == VECTOR_MUL ? VECTOR_LOAD(b, i) : alpha, m)
#define FINISH(i, p)                                                                                         \
    VECTOR_STORE(out, i,                                                                                     \
                 operation == VECTOR_MUL ? barrett_finish(p, m)                                              \
                                         : add_mod(barrett_finish(p, m), VECTOR_LOAD(b, i), m->q))
    if (LANES == 1) {
        for (size_t i = 0; i < n; i++)
            FINISH(i, barrett_estimate(PRODUCT(i), m));
        return;
    }
    /* One product's chain of dependent instructions is longer than a core's scheduler can overlap, so each
     * step runs over a batch before the next begins. */
    enum { BATCH = 16 };
    partial_product batch[BATCH];
    for (size_t start = 0; start < n; start += BATCH * LANES) {
        const size_t count = (n - start) / LANES < BATCH ? (n - start) / LANES : BATCH;
        for (size_t k = 0; k < count; k++)
            keep(&batch[k], PRODUCT(start + k * LANES), true);
        for (size_t k = 0; k < count; k++)
            keep(&batch[k], barrett_estimate(fetch(&batch[k]), m), false);
        for (size_t k = 0; k < count; k++)
            FINISH(start + k * LANES, fetch(&batch[k]));
    }
#undef PRODUCT
#undef FINISH
}
