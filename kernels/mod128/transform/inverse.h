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

static void inverse_root(const transform_job *j, const tree *all)
{
    (all->ways == 2 ? inverse_root_2 : inverse_root_4)(*j);
}

static void tuned_inverse(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const transform_job j = job_of(plan, &plan->inverse, out, in, work);
    const tree all = tree_of(plan);
    for (size_t k = 0; k < all.pieces; k++)
        inverse_subtree(&j, child_of(all.whole, all.pieces, k), all.size);
    inverse_root(&j, &all);
}
