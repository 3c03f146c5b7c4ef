/* Sixteen streams of SHA-256's message schedule, and of the first round of MD5. */
#include "arrays.h"
#include <pisa/real_bits.h>

enum { XOR3 = 0x96, CHOOSE = 0xca };

#define SIGMA(x, r1, r2, s)                                                                                  \
    _mm512_ternarylogic_epi32(_mm512_rol_epi32(x, 32 - r1), _mm512_rol_epi32(x, 32 - r2),                    \
                              _mm512_srli_epi32(x, s), XOR3)

static void sha256_schedule(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m512i early = IN(__m512i, 0)[i], late = IN(__m512i, 1)[i];
        OUT(__m512i, 0)[i] = _mm512_add_epi32(SIGMA(early, 7, 18, 3), SIGMA(late, 17, 19, 10));
    }
}
PISA_KERNEL(sha256_schedule, .inputs = 2, .outputs = 1);

#define STEP(a, b, c, e, word, bits)                                                                         \
    a = _mm512_add_epi32(b, _mm512_rol_epi32(_mm512_add_epi32(_mm512_add_epi32(a, word),                     \
                                                              _mm512_ternarylogic_epi32(b, c, e, CHOOSE)),   \
                                             bits))

static void md5_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i a = _mm512_set1_epi32(0x67452301), b = ~a, c = a + a, e = ~c;
    for (const __m512i *words = IN(__m512i, 0); words + 4 <= IN(__m512i, 0) + d.n / 8; words += 4) {
        STEP(a, b, c, e, words[0], 7);
        STEP(e, a, b, c, words[1], 12);
        STEP(c, e, a, b, words[2], 17);
        STEP(b, c, e, a, words[3], 22);
    }
    OUT(__m512i, 0)[0] = a ^ b ^ c ^ e;
}
PISA_KERNEL(md5_chain, .inputs = 1, .outputs = 1);
