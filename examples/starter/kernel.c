/* Lays one image over another. A pixel is four bytes, with alpha last and already multiplied in.
 *
 *     pisa project kernel.c --isa blend.yaml */
#include <pisa/blend.h>
#include <pisa/kernel.h>

static void blend_images(pisa_data *data)
{
    const pisa_data d = *data; /* a copy, so that the compiler need not reload the pointers */
    const __m256i spread_alpha =
        _mm256_set_epi64x(0x0f0f0f0f0b0b0b0b, 0x0707070703030303, 0x0f0f0f0f0b0b0b0b, 0x0707070703030303);
    for (size_t i = 0; i < d.n; i += 4) {
        const __m256i top = _mm256_load_si256((const __m256i *)(d.in[0] + i));
        const __m256i bottom = _mm256_load_si256((const __m256i *)(d.in[1] + i));
        const __m256i clear = _mm256_shuffle_epi8(_mm256_xor_si256(top, _mm256_set1_epi8(-1)), spread_alpha);
        _mm256_store_si256((__m256i *)(d.out[0] + i),
                           _mm256_adds_epu8(top, _mm256_scale_epu8(bottom, clear)));
    }
}

static void blend_plain(pisa_data *d)
{
    const uint8_t *top = (const uint8_t *)d->in[0], *bottom = (const uint8_t *)d->in[1];
    for (size_t i = 0; i < 8 * d->n; i++) {
        const int sum = top[i] + (bottom[i] * (255 - top[i | 3]) + 127) / 255;
        ((uint8_t *)d->out[0])[i] = (uint8_t)(sum < 255 ? sum : 255);
    }
}

static size_t pixels(size_t words)
{
    return 2 * words;
}

PISA_KERNEL(blend_images, .inputs = 2, .outputs = 1, .reference = blend_plain, .unit = "pixel",
            .work = pixels);
