/* Eight lanes of 52-bit limbs, with IFMA and VBMI2. */
#define LIMBS_IFMA
#include "../elementwise.h"
#include "../limbs/limb_product.h"

const backend mod128_ifma = {.name = "ifma",
                             .vector = tuned_vector,
                             .inverse = tuned_inverse,
                             .product = tuned_product,
                             TRANSFORM_FIELDS};
