/* Montgomery arithmetic modulo a 31-bit prime. The NTT is this pair's other workload. */
#include "arrays.h"
#include <pisa/real_mul32.h>

static __m256i montgomery(__m256i a, __m256i b)
{
    const __m256i q = _mm256_set1_epi64x(998244353), minus_inverse = _mm256_set1_epi64x(998244351);
    const __m256i product = _mm256_mul_epu32(a, b);
    return _mm256_srli_epi64(product + _mm256_mul_epu32(_mm256_mul_epu32(product, minus_inverse), q), 32);
}

static void product31_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i product = IN(__m256i, 0)[0];
    for (size_t i = 1; i < d.n / 4; i++)
        product = montgomery(product, IN(__m256i, 0)[i]);
    OUT(__m256i, 0)[0] = product;
}
PISA_KERNEL(product31_chain, .inputs = 1, .outputs = 1);
