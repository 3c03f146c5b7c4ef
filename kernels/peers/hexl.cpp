// HEXL has words only, so a wide number is its residues modulo several primes: three that suit IFMA, or two
// of the widest. Converting to and from residues is not timed.
#include "peer.h"
#include <algorithm>
#include <cstdio>
#include <hexl/hexl.hpp>
#include <vector>

namespace
{
using words = intel::hexl::AlignedVector64<uint64_t>;

struct residue {
    intel::hexl::NTT plan;
    words operands[2], result, spare;
};
using residues = std::vector<residue>;

residues &all(void *state)
{
    return *static_cast<residues *>(state);
}

void load(void *state, unsigned index, operand which, const coefficient *from)
{
    words &to = all(state)[index].operands[which];
    std::copy_n(from, to.size(), to.begin());
}

void store(void *state, unsigned index, operation, coefficient *to)
{
    const words &from = all(state)[index].result;
    std::copy(from.begin(), from.end(), to);
}

void forward(void *state)
{
    for (residue &r : all(state))
        r.plan.ComputeForward(r.result.data(), r.operands[0].data(), 1, 1);
}

void inverse(void *state)
{
    for (residue &r : all(state))
        r.plan.ComputeInverse(r.result.data(), r.operands[0].data(), 1, 1);
}

void multiply(void *state)
{
    for (residue &r : all(state))
        intel::hexl::EltwiseMultMod(r.result.data(), r.operands[0].data(), r.operands[1].data(),
                                    r.result.size(), r.plan.GetModulus(), 1);
}

void product(void *state)
{
    for (residue &r : all(state)) {
        r.plan.ComputeForward(r.result.data(), r.operands[0].data(), 1, 1);
        r.plan.ComputeForward(r.spare.data(), r.operands[1].data(), 1, 1);
        intel::hexl::EltwiseMultMod(r.result.data(), r.result.data(), r.spare.data(), r.result.size(),
                                    r.plan.GetModulus(), 1);
        r.plan.ComputeInverse(r.result.data(), r.result.data(), 1, 1);
    }
}

peer peer_of(size_t n, unsigned count, size_t bits)
{
    auto *state = new residues;
    peer made = {"HEXL", count, {}, state, load, store, {forward, inverse, multiply, product}};
    for (uint64_t prime : intel::hexl::GeneratePrimes(count, bits - 1, true, n)) {
        made.moduli[state->size()] = prime;
        state->push_back({intel::hexl::NTT(n, prime), {words(n), words(n)}, words(n), words(n)});
    }
    return made;
}
} // namespace

unsigned peers_open(size_t n, const coefficient *, peer *into)
{
    into[0] = peer_of(n, 3, 50);
    into[1] = peer_of(n, 2, 62);
    return 2;
}
