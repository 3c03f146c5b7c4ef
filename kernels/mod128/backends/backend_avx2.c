/* Four lanes of doubles, with FMA. */
#define LANES_AVX2
#include "../vector_backend.h"

const backend mod128_avx2 = {.name = "avx2", .vector = rounded_vector, TRANSFORM_FIELDS};
