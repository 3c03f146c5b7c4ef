/* The product of two polynomials, in limbs from the first load to the last store. The first is transformed
 * and kept. The second goes down to a subtree that the cache holds, meets the first there, and comes back up.
 */
#pragma once
#include "../transform/inverse.h"

typedef struct {
    transform_job forward, inverse;
    number *other; /* the first polynomial's values */
} product_job;

/* The other factor is multiplied by 2^(RL) first, which the full product takes off again. */
PASS multiply_values(const product_job *p, subtree t)
{
    const field f = field_of(&p->forward);
    number *const values = p->forward.work, *const other = p->other;
    for (size_t at = t.start; at < t.start + t.count; at++)
        number_put(other + at, as_factor(number_times(number_get(other + at), f.fixed + FIXED_RADIX, &f)));
    for (size_t at = t.start; at < t.start + t.count; at++)
        number_put(values + at,
                   full_product(as_factor(number_get(values + at)), number_get(other + at), false, &f));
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
    multiply_values(p, t);
    inverse_cached(&p->inverse, t, size);
}

static void tuned_product(const mod128_ntt *plan, mod128_t *out, const mod128_t *a, const mod128_t *b,
                          void *work, void *spare)
{
    tuned_forward(plan, NULL, a, spare);
    const product_job p = {job_of(plan, &plan->forward, NULL, b, work),
                           job_of(plan, &plan->inverse, out, NULL, work), spare};
    const tree all = tree_of(plan);
    forward_root(&p.forward, &all);
    for (size_t k = 0; k < all.pieces; k++)
        product_subtree(&p, child_of(all.whole, all.pieces, k), all.size);
    inverse_root(&p.inverse, &all);
}
