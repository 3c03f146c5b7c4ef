/* Four lanes of 28-bit limbs. */
#define LANES_AVX2
#include "../elementwise.h"
#include "../limbs/limb_product.h"

const backend mod128_avx2 = {.name = "avx2",
                             .vector = tuned_vector,
                             .inverse = tuned_inverse,
                             .product = tuned_product,
                             TRANSFORM_FIELDS};
