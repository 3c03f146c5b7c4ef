/* Running sums and differences modulo a 60-bit prime. The NTT is these pairs' other workload. */
#include "arrays.h"
#include <pisa/real_mask.h>

#define Q 0xffffffffe400001

static void reduce(pisa_data *d)
{
    for (size_t i = 0; i < d->n; i++)
        d->in[0][i] %= Q;
}

static void sum_mod_chain(pisa_data *data)
{
    const pisa_data d = *data;
    const __m512i q = _mm512_set1_epi64(Q);
    __m512i sum = _mm512_setzero_si512();
    for (size_t i = 0; i < d.n / 8; i++) {
        sum += IN(__m512i, 0)[i];
        OUT(__m512i, 0)[i] = sum = _mm512_mask_sub_epi64(sum, _mm512_cmpge_epu64_mask(sum, q), sum, q);
    }
}
PISA_KERNEL(sum_mod_chain, .inputs = 1, .outputs = 1, .prepare = reduce);

static void difference_mod_chain(pisa_data *data)
{
    const pisa_data d = *data;
    const __m512i q = _mm512_set1_epi64(Q);
    __m512i rest = _mm512_setzero_si512();
    for (size_t i = 0; i < d.n / 8; i++) {
        const __mmask8 negative = _mm512_cmplt_epu64_mask(rest, IN(__m512i, 0)[i]);
        rest -= IN(__m512i, 0)[i];
        OUT(__m512i, 0)[i] = rest = _mm512_mask_add_epi64(rest, negative, rest, q);
    }
}
PISA_KERNEL(difference_mod_chain, .inputs = 1, .outputs = 1, .prepare = reduce);
