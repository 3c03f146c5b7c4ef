/* Eight lanes of 28-bit limbs, with AVX-512 F and DQ. */
#include "../elementwise.h"
#include "../limbs/limb_product.h"

const backend mod128_avx512 = {.name = "avx512",
                               .vector = tuned_vector,
                               .inverse = tuned_inverse,
                               .product = tuned_product,
                               TRANSFORM_FIELDS};
