/* Cutting 256-bit numbers into 52-bit limbs, and a 128-bit shift register. */
#include "arrays.h"
#include <pisa/real_funnel.h>

static void to_limbs(pisa_data *data)
{
    const pisa_data d = *data;
    const __m512i mask = _mm512_set1_epi64((1LL << 52) - 1);
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m512i a = IN(__m512i, 0)[i], b = IN(__m512i, 1)[i], c = IN(__m512i, 2)[i],
                      e = IN(__m512i, 3)[i];
        OUT(__m512i, 0)[i] = _mm512_shldi_epi64(b, a, 12) & mask;
        OUT(__m512i, 1)[i] = _mm512_shldi_epi64(c, b, 24) & mask;
        OUT(__m512i, 2)[i] = _mm512_shldi_epi64(e, c, 36) & mask;
    }
}
PISA_KERNEL(to_limbs, .inputs = 4, .outputs = 3, .size = 512);

/* A scrambler whose output, 64 bits at a time, is fed back from two taps. */
static void scrambler_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i older = _mm512_set1_epi64(1), newer = older;
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m512i next = IN(__m512i, 0)[i] ^ older ^ _mm512_shldi_epi64(newer, older, 29);
        older = newer;
        OUT(__m512i, 0)[i] = newer = next;
    }
}
PISA_KERNEL(scrambler_chain, .inputs = 1, .outputs = 1);
