/* Eight lanes of doubles, with AVX-512 F and DQ. */
#include "../vector_backend.h"

const backend mod128_avx512 = {.name = "avx512", .vector = rounded_vector, TRANSFORM_FIELDS};
