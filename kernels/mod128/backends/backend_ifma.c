/* Eight lanes of 52-bit limbs, with IFMA and VBMI2. */
#define ARITHMETIC_IFMA
#include "../vector_backend.h"

const backend mod128_ifma = {.name = "ifma", .vector = tuned_vector, TRANSFORM_FIELDS};
