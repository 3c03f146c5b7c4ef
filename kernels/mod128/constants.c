/* The constants that a modulus needs. */
#include "internal.h"
#include "rounding.h"

mod128_ring mod128_ring_of(mod128_t q, const backend *code)
{
    mod128_ring ring = {.code = code, .barrett = barrett_new(q), .inverse = (uint64_t)q};
    for (int good_bits = 3; good_bits < 64; good_bits *= 2)
        ring.inverse *= 2 - (uint64_t)q * ring.inverse; /* Newton */
    const unsigned callers = rounding_enter();
    code->set_modulus(&ring);
    rounding_leave(callers);
    return ring;
}
