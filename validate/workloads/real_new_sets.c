/* Sparse rows, and repeated keys. */
#include "arrays.h"
#include <pisa/real_new_sets.h>

/* Each row keeps its positive values, at its start. */
static void pack_rows(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m512i row = IN(__m512i, 0)[i];
        OUT(__m512i, 0)
        [i] = _mm512_maskz_compress_epi32(_mm512_cmpgt_epi32_mask(row, _mm512_setzero_si512()), row);
    }
}
PISA_KERNEL(pack_rows, .inputs = 1, .outputs = 1);

/* Those that are left move up, and all grow older. */
static void survivors_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i ages = _mm512_setzero_si512();
    for (size_t i = 0; i < d.n / 8; i++)
        OUT(__m512i, 0)
    [i] = ages =
        _mm512_add_epi32(_mm512_maskz_compress_epi32(IN(__mmask16, 0)[i], ages), _mm512_set1_epi32(1));
}
PISA_KERNEL(survivors_chain, .inputs = 1, .outputs = 1);

static void first_occurrences(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m512i keys = _mm512_srli_epi32(IN(__m512i, 0)[i], 27), earlier = _mm512_conflict_epi32(keys);
        OUT(__m512i, 0)[i] = _mm512_maskz_mov_epi32(_mm512_testn_epi32_mask(earlier, earlier), keys);
    }
}
PISA_KERNEL(first_occurrences, .inputs = 1, .outputs = 1);

/* Slots that clash move on. */
static void spread_slots_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i slots = _mm512_setzero_si512();
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m512i moved = _mm512_add_epi32(_mm512_conflict_epi32(slots), IN(__m512i, 0)[i]);
        OUT(__m512i, 0)[i] = slots = _mm512_and_si512(moved, _mm512_set1_epi32(31));
    }
}
PISA_KERNEL(spread_slots_chain, .inputs = 1, .outputs = 1);
