/* Reed-Solomon coding: two parity blocks from three of data, and a syndrome by Horner's rule. */
#include "arrays.h"
#include <pisa/real_gfni.h>

#define TIMES(x, constant) _mm256_gf2p8mul_epi8(x, _mm256_set1_epi8(constant))

static void parity(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256i a = IN(__m256i, 0)[i], b = IN(__m256i, 1)[i], c = IN(__m256i, 2)[i];
        OUT(__m256i, 0)[i] = TIMES(a, 3) ^ TIMES(b, 5) ^ TIMES(c, 15);
        OUT(__m256i, 1)[i] = TIMES(a, 5) ^ TIMES(b, 17) ^ TIMES(c, 85);
    }
}
PISA_KERNEL(parity, .inputs = 3, .outputs = 2, .size = 512);

static void syndrome_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i sum = _mm256_setzero_si256();
    for (size_t i = 0; i < d.n / 4; i++)
        sum = TIMES(sum, 3) ^ IN(__m256i, 0)[i];
    OUT(__m256i, 0)[0] = sum;
}
PISA_KERNEL(syndrome_chain, .inputs = 1, .outputs = 1);
