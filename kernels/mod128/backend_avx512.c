/* Eight lanes of 28-bit limbs, with AVX-512 F and DQ. */
#include "limbs.h"

#include "elementwise.h"
#include "transform.h"

const backend mod128_avx512 = {
    .name = "avx512", .vector = tuned_vector, .inverse = tuned_inverse, TRANSFORM_FIELDS};
