/* The order of the inverse transform's passes: that of transform.h, backwards. */
#pragma once
#include "transform.h"

static void inverse_cached(const transform_job *j, subtree t, size_t largest)
{
    inverse_tails(*j, t);
    for (size_t size = 4 * BLOCK; size <= largest; size *= 4)
        inverse_pass(*j, t, size);
}

static void inverse_subtree(const transform_job *j, subtree t, size_t size)
{
    if (size > CACHED) {
        for (size_t k = 0; k < 4; k++)
            inverse_subtree(j, child_of(t, 4, k), size / 4);
        inverse_pass(*j, t, size);
        return;
    }
    inverse_cached(j, t, size);
}

/* It goes in strips, so that each is finished while the cache still holds it. */
static void inverse_cyclic_root(const transform_job *j, size_t rows)
{
    const size_t stride = j->count / rows, columns = stride < STRIP ? stride : STRIP;
    for (size_t first = 0; first < stride; first += columns) {
        inverse_cyclic_columns(*j, rows, first, columns);
        for (size_t k = 0; k < rows; k++)
            inverse_finish(*j, first + k * stride, columns);
    }
}

static void inverse_root(const transform_job *j, const tree *all)
{
    if (all->cyclic_rows)
        inverse_cyclic_root(j, all->cyclic_rows);
    else
        (all->ways == 2 ? inverse_root_2 : inverse_root_4)(*j);
}

static void tuned_inverse(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const transform_job j = job_of(plan, &plan->inverse, out, in, work);
    tree all;
    tree_fill(&all, plan);
    for (size_t k = 0; k < all.pieces; k++)
        inverse_subtree(&j, all.piece[k].part, all.piece[k].size);
    inverse_root(&j, &all);
}
