/* Four lanes of 28-bit limbs. */
#define LANES_AVX2
#include "limbs.h"

#include "elementwise.h"
#include "transform.h"

const backend mod128_avx2 = {
    .name = "avx2", .vector = tuned_vector, .inverse = tuned_inverse, TRANSFORM_FIELDS};
