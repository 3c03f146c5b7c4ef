// NTL's polynomials modulo the prime. Its transforms are modulo other primes, so only products compare.
#include "peer.h"
#include <NTL/ZZ_pX.h>
#include <NTL/version.h>
#include <cstdio>

namespace
{
long points;
NTL::ZZ_pX operands[2], result, upper;

NTL::ZZ number_of(coefficient value)
{
    return NTL::ZZFromBytes(reinterpret_cast<const unsigned char *>(&value), sizeof value);
}

void load(void *, unsigned, operand which, const coefficient *from)
{
    for (long i = 0; i < points; i++)
        NTL::SetCoeff(operands[which], i, NTL::conv<NTL::ZZ_p>(number_of(from[i])));
}

void store(void *, unsigned, operation, coefficient *to)
{
    for (long i = 0; i < points; i++)
        NTL::BytesFromZZ(reinterpret_cast<unsigned char *>(to + i), NTL::rep(NTL::coeff(result, i)),
                         sizeof *to);
}

void product(void *)
{
    NTL::mul(result, operands[0], operands[1]);
    NTL::RightShift(upper, result, points);
    NTL::trunc(result, result, points);
    NTL::sub(result, result, upper);
}
} // namespace

unsigned peers_open(size_t n, const coefficient *prime, peer *into)
{
    points = static_cast<long>(n);
    NTL::ZZ_p::init(number_of(*prime));
    *into = {"NTL " NTL_VERSION, 1, {*prime}, nullptr, load, store, {nullptr, nullptr, nullptr, product}};
    return 1;
}
