/* The product of two polynomials, in limbs from the first load to the last store. The first is transformed
 * and kept. The second goes down to a subtree that the cache holds, meets the first there, and comes back up.
 */
#pragma once
#include "inverse.h"

typedef struct {
    transform_job forward, inverse;
    number *other; /* the first polynomial's values */
} product_job;

PASS product_values(const product_job *p, subtree t)
{
    const field f = field_of(&p->forward);
    multiply_values(p->forward.work + t.start, p->other + t.start, t.count, &f);
}

static void product_subtree(const product_job *p, subtree t, size_t size)
{
    if (size > CACHED) {
        forward_pass(p->forward, t, size);
        for (size_t k = 0; k < 4; k++)
            product_subtree(p, child_of(t, 4, k), size / 4);
        inverse_pass(p->inverse, t, size);
        return;
    }
    forward_cached(&p->forward, t, size);
    product_values(p, t);
    inverse_cached(&p->inverse, t, size);
}

static void tuned_product(const mod128_ntt *plan, mod128_t *out, const mod128_t *a, const mod128_t *b,
                          void *work, void *spare)
{
    tuned_forward(plan, NULL, a, spare);
    const product_job p = {job_of(plan, &plan->forward, NULL, b, work),
                           job_of(plan, &plan->inverse, out, NULL, work), spare};
    tree all;
    tree_fill(&all, plan);
    forward_root(&p.forward, &all);
    for (size_t k = 0; k < all.pieces; k++)
        product_subtree(&p, all.piece[k].part, all.piece[k].size);
    inverse_root(&p.inverse, &all);
}
