// OpenFHE's vectors: of its default big integers, or of native ones where it was built with 128 bits for
// those.
#include "peer.h"
#include <math/math-hal.h>
#include <math/nbtheory.h>

using namespace lbcrypto;

namespace
{
#if NATIVEINT == 128
using integer = NativeInteger;
using vector = NativeVector;
using transform = ChineseRemainderTransformFTT<NativeVector>;
#define NAME "OpenFHE, native"
#else
using integer = BigInteger;
using vector = BigVector;
using transform = ChineseRemainderTransformFTT<BigVector>;
#define NAME "OpenFHE, default"
#endif

uint32_t points;
integer root;
vector operands[2], result, spare;

integer integer_of(coefficient value)
{
    return (integer(static_cast<uint64_t>(value >> 64)) << 64) + integer(static_cast<uint64_t>(value));
}

coefficient coefficient_of(const integer &value)
{
    const integer high = value >> 64;
    return static_cast<coefficient>(high.ConvertToInt<uint64_t>()) << 64 |
           (value - (high << 64)).ConvertToInt<uint64_t>();
}

void load(void *, unsigned, operand which, const coefficient *from)
{
    for (uint32_t i = 0; i < points; i++)
        operands[which][i] = integer_of(from[i]);
}

void store(void *, unsigned, operation, coefficient *to)
{
    for (uint32_t i = 0; i < points; i++)
        to[i] = coefficient_of(result[i]);
}

void forward(void *)
{
    transform().ForwardTransformToBitReverse(operands[0], root, 2 * points, &result);
}

void inverse(void *)
{
    transform().InverseTransformFromBitReverse(operands[0], root, 2 * points, &result);
}

void multiply(void *)
{
    result = operands[0].ModMul(operands[1]);
}

void product(void *state)
{
    forward(state);
    transform().ForwardTransformToBitReverse(operands[1], root, 2 * points, &spare);
    result.ModMulEq(spare);
    transform().InverseTransformFromBitReverseInPlace(root, 2 * points, &result);
}
} // namespace

unsigned peers_open(size_t n, const coefficient *prime, peer *into)
{
    points = static_cast<uint32_t>(n);
    const integer modulus = NATIVEINT == 128 ? LastPrime<integer>(119, 2 * points) : integer_of(*prime);
    root = RootOfUnity<integer>(2 * points, modulus);
    operands[0] = operands[1] = result = spare = vector(points, modulus);
    *into = {NAME, 1, {coefficient_of(modulus)}, nullptr, load, store, {forward, inverse, multiply, product}};
    return 1;
}
