#include <pisa/mod128.h>

const char *mod128_strerror(int code)
{
    switch (code) {
    case MOD128_OK:
        return "no error";
    case MOD128_ERROR_MODULUS:
        return "the modulus is out of range; use one from 2 to 2^124 - 1";
    case MOD128_ERROR_COMPOSITE:
        return "the modulus is composite; a transform needs a prime, which mod128_find_primes gives";
    case MOD128_ERROR_SIZE:
        return "the size is not supported; use a power of two from 2 to 2^22";
    case MOD128_ERROR_NO_ROOT:
        return "no root of unity has that order; use a prime that is 1 modulo n, or 2n if negacyclic";
    case MOD128_ERROR_WRONG_ROOT:
        return "the root has the wrong order or is not below q; give 0 to have one found";
    case MOD128_ERROR_MEMORY:
        return "out of memory; free some, or use a smaller size";
    case MOD128_ERROR_BACKEND:
        return "unknown back end; set MOD128_BACKEND to scalar, avx2, avx512 or ifma, or unset it";
    case MOD128_ERROR_UNSUPPORTED:
        return "this CPU cannot run the back end asked for; name another, or unset MOD128_BACKEND";
    case MOD128_ERROR_ARGUMENT:
        return "an argument is null, or the wrap is unknown; see mod128.h";
    case MOD128_ERROR_NO_PRIME:
        return "too few primes have that width and order; ask for more bits or a smaller order";
    default:
        return "unknown error code";
    }
}
