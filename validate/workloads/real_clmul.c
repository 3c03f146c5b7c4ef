/* The folding loop of a CRC, with eight accumulators and with one. */
#include "arrays.h"
#include <pisa/real_clmul.h>

static inline __attribute__((always_inline)) void fold(const pisa_data d, size_t ways)
{
    const __m128i powers = _mm_set_epi64x(0x1c6e41596, 0x154442bd4);
    __m128i sums[8] = {0};
    for (size_t i = 0; i + ways <= d.n / 2; i += ways) {
#pragma GCC unroll 8
        for (size_t k = 0; k < ways; k++)
            sums[k] = _mm_clmulepi64_si128(sums[k], powers, 0x00) ^
                      _mm_clmulepi64_si128(sums[k], powers, 0x11) ^ IN(__m128i, 0)[i + k];
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < ways; k++)
        OUT(__m128i, 0)[ways <= d.n / 2 ? k : 0] = sums[k];
}

static void crc(pisa_data *d)
{
    fold(*d, 8);
}
PISA_KERNEL(crc, .inputs = 1, .outputs = 1);

static void crc_chain(pisa_data *d)
{
    fold(*d, 1);
}
PISA_KERNEL(crc_chain, .inputs = 1, .outputs = 1);
