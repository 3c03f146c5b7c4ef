/* Hamming distances, and a walk down a wavelet tree, in which each rank gives the next position. */
#include "arrays.h"
#include <pisa/real_popcnt.h>

static void hamming(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 8; i++)
        OUT(__m512i, 0)
    [i] = _mm512_popcnt_epi64(IN(__m512i, 0)[i] ^ IN(__m512i, 2)[0]) +
          _mm512_popcnt_epi64(IN(__m512i, 1)[i] ^ IN(__m512i, 2)[d.n / 8 - 1]);
}
PISA_KERNEL(hamming, .inputs = 3, .outputs = 1);

static void rank_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i position = _mm512_set1_epi64(7);
    for (size_t i = 0; i < d.n / 8; i++)
        OUT(__m512i, 0)[i] = position = _mm512_popcnt_epi64(_mm512_sllv_epi64(IN(__m512i, 0)[i], position));
}
PISA_KERNEL(rank_chain, .inputs = 1, .outputs = 1);
