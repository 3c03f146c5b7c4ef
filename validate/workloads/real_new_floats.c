/* Lengths, complex numbers, sums of rows, and integers made into floats. */
#include "arrays.h"
#include <pisa/real_new_floats.h>

static void lengths(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256 x = IN(__m256, 0)[i], y = IN(__m256, 1)[i];
        OUT(__m256, 0)[i] = _mm256_sqrt_ps(_mm256_fmadd_ps(x, x, y * y));
    }
}
PISA_KERNEL(lengths, .inputs = 2, .outputs = 1, .element = PISA_F32);

static void nested_roots_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256 root = _mm256_set1_ps(1);
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256, 0)[i] = root = _mm256_sqrt_ps(_mm256_fmadd_ps(IN(__m256, 0)[i], IN(__m256, 0)[i], root));
}
PISA_KERNEL(nested_roots_chain, .inputs = 1, .outputs = 1, .element = PISA_F32);

static inline __m256 complex_product(__m256 a, __m256 b)
{
    return _mm256_fmaddsub_ps(a, _mm256_moveldup_ps(b), _mm256_permute_ps(a, 0xb1) * _mm256_movehdup_ps(b));
}

static void mix_signals(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256, 0)[i] = complex_product(IN(__m256, 0)[i], IN(__m256, 1)[i]);
}
PISA_KERNEL(mix_signals, .inputs = 2, .outputs = 1, .element = PISA_F32);

static void resonator_chain(pisa_data *data)
{
    const pisa_data d = *data;
    const __m256 pole = _mm256_setr_ps(0.5F, 0.25F, 0.25F, 0.5F, -0.5F, 0.25F, 0.125F, -0.75F);
    __m256 state = pole;
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256, 0)[i] = state = complex_product(state, pole) + IN(__m256, 0)[i];
}
PISA_KERNEL(resonator_chain, .inputs = 1, .outputs = 1, .element = PISA_F32);

/* Of complex samples, as the sum of the two parts' sizes. */
static void magnitudes(pisa_data *data)
{
    const pisa_data d = *data;
    const __m256 sign = _mm256_set1_ps(-0.0F);
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m256 *pair = IN(__m256, 0) + 2 * i;
        OUT(__m256, 0)[i] = _mm256_hadd_ps(_mm256_andnot_ps(sign, pair[0]), _mm256_andnot_ps(sign, pair[1]));
    }
}
PISA_KERNEL(magnitudes, .inputs = 1, .outputs = 1, .element = PISA_F32, .size = 2048);

static void octaves_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256 means = _mm256_set1_ps(1);
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256, 0)[i] = means = _mm256_hadd_ps(means, IN(__m256, 0)[i]) * 0.5F;
}
PISA_KERNEL(octaves_chain, .inputs = 1, .outputs = 1, .element = PISA_F32);

static void from_pcm(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256i words = IN(__m256i, 0)[i];
        const __m256 left = _mm256_cvtepi32_ps(_mm256_srai_epi32(words, 16));
        const __m256 right = _mm256_cvtepi32_ps(_mm256_srai_epi32(_mm256_slli_epi32(words, 16), 16));
        OUT(__m256, 0)[i] = (left + right) * 0x1p-16F;
    }
}
PISA_KERNEL(from_pcm, .inputs = 1, .outputs = 1);

/* A level in fixed point, which decays by a factor in floating point. */
static void rounded_decay_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i level = _mm256_setzero_si256();
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256i kept = _mm256_cvtps_epi32(_mm256_cvtepi32_ps(level) * 0.875F);
        OUT(__m256i, 0)[i] = level = _mm256_add_epi32(kept, _mm256_srai_epi32(IN(__m256i, 0)[i], 12));
    }
}
PISA_KERNEL(rounded_decay_chain, .inputs = 1, .outputs = 1);
