/* For any x86-64. It also does the library's arithmetic on single numbers. */
#define LANES_SCALAR
#define ARITHMETIC_SIGNED
#include "../elementwise.h"
#include "../transform/inverse.h"

const backend mod128_scalar = {.name = "scalar",
                               .vector = tuned_vector,
                               .forward = tuned_forward,
                               .inverse = tuned_inverse,
                               TABLE_FIELDS};

static mod128_t joined(dword a)
{
    return (mod128_t)a.high << 64 | a.low;
}

mod128_t mod128_plus(const mod128_ring *ring, mod128_t a, mod128_t b)
{
    return joined(add_mod(dword_all(a), dword_all(b), dword_all(ring->barrett.q)));
}

mod128_t mod128_minus(const mod128_ring *ring, mod128_t a, mod128_t b)
{
    return joined(sub_mod(dword_all(a), dword_all(b), dword_all(ring->barrett.q)));
}

mod128_t mod128_times(const mod128_ring *ring, mod128_t a, mod128_t b)
{
    mod128_t product;
    full_vectors(VECTOR_MUL, ring, &product, &a, &b, 0, 1);
    return product;
}
