/* Montgomery products modulo a 50-bit prime. */
#include "arrays.h"
#include <pisa/real_ifma.h>

static __m512i montgomery(__m512i a, __m512i b)
{
    const __m512i q = _mm512_set1_epi64(0x3ffffffffffe5), inverse = _mm512_set1_epi64(0xe5ed097b425ed),
                  zero = _mm512_setzero_si512();
    const __m512i factor = _mm512_madd52lo_epu64(zero, _mm512_madd52lo_epu64(zero, a, b), inverse);
    return _mm512_madd52hi_epu64(q, a, b) - _mm512_madd52hi_epu64(zero, factor, q);
}

static void pointwise52(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 8; i++)
        OUT(__m512i, 0)[i] = montgomery(IN(__m512i, 0)[i], IN(__m512i, 1)[i]);
}
PISA_KERNEL(pointwise52, .inputs = 2, .outputs = 1);

static void product52_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i product = _mm512_set1_epi64(1);
    for (size_t i = 0; i < d.n / 8; i++)
        product = montgomery(product, IN(__m512i, 0)[i]);
    OUT(__m512i, 0)[0] = product;
}
PISA_KERNEL(product52_chain, .inputs = 1, .outputs = 1);
