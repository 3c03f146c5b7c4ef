#include "internal.h"
#include <stdlib.h>
#include <string.h>

enum { WITNESSES = 32, TRIAL_DIVISORS_BELOW = 200 };

mod128_t mod128_power(const mod128_ring *ring, mod128_t base, mod128_t exponent)
{
    mod128_t power = 1;
    for (; exponent; exponent /= 2, base = mod128_times(ring, base, base))
        if (exponent % 2)
            power = mod128_times(ring, power, base);
    return power;
}

static bool passes_miller_rabin(const mod128_ring *ring, mod128_t base)
{
    const mod128_t minus_one = ring->barrett.q - 1;
    mod128_t odd = minus_one;
    while (odd % 2 == 0)
        odd /= 2;
    mod128_t x = mod128_power(ring, base, odd);
    if (x == 1)
        return true;
    for (; x != minus_one && 2 * odd < minus_one; odd *= 2)
        x = mod128_times(ring, x, x);
    return x == minus_one;
}

/* The witnesses depend on q, since composites are known that pass for any fixed list of small ones. */
int mod128_is_prime(mod128_t q)
{
    if (q < 2 || q >> 124)
        return 0;
    for (unsigned divisor = 2; divisor < TRIAL_DIVISORS_BELOW; divisor += 1 + divisor % 2)
        if (q % divisor == 0)
            return q == divisor;
    const mod128_ring ring = mod128_ring_of(q, &mod128_scalar);
    mod128_t state = q;
    for (int i = 0; i < WITNESSES; i++) {
        state = state * ((mod128_t)0x9e3779b97f4a7c15 << 64 | 0xf39cc0605cedc835) + 1;
        if (!passes_miller_rabin(&ring, 2 + (state ^ state >> 64) % (q - 3)))
            return 0;
    }
    return 1;
}

int mod128_find_primes(mod128_t *primes, size_t count, unsigned bits, size_t order)
{
    if (!primes || order == 0)
        return MOD128_ERROR_ARGUMENT;
    if (bits < 2 || bits > 124)
        return MOD128_ERROR_MODULUS;
    mod128_t *found = calloc(count ? count : 1, sizeof *found);
    if (!found)
        return MOD128_ERROR_MEMORY;
    const mod128_t least = (mod128_t)1 << (bits - 1);
    size_t have = 0;
    for (mod128_t q = (2 * least - 2) / order * order + 1; q >= least && have < count; q -= order)
        if (mod128_is_prime(q))
            found[have++] = q;
    if (have == count)
        memcpy(primes, found, count * sizeof *found);
    free(found);
    return have == count ? MOD128_OK : MOD128_ERROR_NO_PRIME;
}

int mod128_find_root(const mod128_ring *ring, mod128_t *root, size_t order)
{
    if (!ring || !root)
        return MOD128_ERROR_ARGUMENT;
    const mod128_t q = ring->barrett.q;
    if (order < 2 || order > (size_t)2 << MAX_LOG_POINTS || (order & (order - 1)))
        return MOD128_ERROR_SIZE;
    if (!ring->prime)
        return MOD128_ERROR_COMPOSITE;
    if ((q - 1) % order)
        return MOD128_ERROR_NO_ROOT;

    /* A non-residue gives one root of that order. The others are its odd powers, in pairs r and q - r. */
    mod128_t candidate = q - 1;
    for (mod128_t base = 2; mod128_power(ring, candidate, order / 2) != q - 1; base++)
        candidate = mod128_power(ring, base, (q - 1) / order);
    const mod128_t step = mod128_times(ring, candidate, candidate);
    mod128_t smallest = candidate;
    for (size_t i = 0; i < order / 4; i++, candidate = mod128_times(ring, candidate, step)) {
        const mod128_t lesser = candidate < q - candidate ? candidate : q - candidate;
        smallest = lesser < smallest ? lesser : smallest;
    }
    *root = smallest;
    return MOD128_OK;
}
