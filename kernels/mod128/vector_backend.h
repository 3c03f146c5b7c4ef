/* The entries of a vector back end. All use doubles, if only for a quotient, so each sets the rounding that
 * it needs. */
#pragma once
#include "elementwise.h"
#include "rounding.h"
#include "transform/product.h"

static __attribute__((unused)) void rounded_vector(vector_operation operation, mod128_t alpha,
                                                   const mod128_ring *ring, mod128_t *out, const mod128_t *a,
                                                   const mod128_t *b, size_t n)
{
    const unsigned callers = rounding_enter();
    tuned_vector(operation, alpha, ring, out, a, b, n);
    rounding_leave(callers);
}

static void rounded_forward(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const unsigned callers = rounding_enter();
    tuned_forward(plan, out, in, work);
    rounding_leave(callers);
}

static void rounded_inverse(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const unsigned callers = rounding_enter();
    tuned_inverse(plan, out, in, work);
    rounding_leave(callers);
}

static void rounded_product(const mod128_ntt *plan, mod128_t *out, const mod128_t *a, const mod128_t *b,
                            void *work, void *spare)
{
    const unsigned callers = rounding_enter();
    tuned_product(plan, out, a, b, work, spare);
    rounding_leave(callers);
}

#define TRANSFORM_FIELDS                                                                                     \
    .forward = rounded_forward, .inverse = rounded_inverse, .product = rounded_product, TABLE_FIELDS
