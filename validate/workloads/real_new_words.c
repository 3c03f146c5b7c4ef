/* Quantised networks, block matching, and sums and minima across a vector. */
#include "arrays.h"
#include <pisa/real_new_words.h>

static void quantised_dot(pisa_data *data)
{
    const pisa_data d = *data;
    const __m256i ones = _mm256_set1_epi16(1);
    __m256i sums = _mm256_setzero_si256();
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256i pairs = _mm256_maddubs_epi16(IN(__m256i, 0)[i], IN(__m256i, 1)[i]);
        sums = _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, ones));
    }
    OUT(__m256i, 0)[0] = sums;
}
PISA_KERNEL(quantised_dot, .inputs = 2, .outputs = 1);

/* Each step's bytes are weighed in pairs, and join the next input. */
static void recurrent_layer_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i state = IN(__m256i, 1)[1];
    const __m256i weights = IN(__m256i, 1)[0];
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256i, 0)[i] = state = _mm256_avg_epu8(_mm256_maddubs_epi16(state, weights), IN(__m256i, 0)[i]);
}
PISA_KERNEL(recurrent_layer_chain, .inputs = 2, .outputs = 1);

/* Four rows become four sums in each half. */
static void row_sums(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 16; i++) {
        const __m256i *rows = IN(__m256i, 0) + 4 * i;
        OUT(__m256i, 0)
        [i] = _mm256_hadd_epi32(_mm256_hadd_epi32(rows[0], rows[1]), _mm256_hadd_epi32(rows[2], rows[3]));
    }
}
PISA_KERNEL(row_sums, .inputs = 1, .outputs = 1, .size = 2048);

/* Older samples are summed ever more coarsely. */
static void pyramid_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i levels = _mm256_setzero_si256();
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256i, 0)[i] = levels = _mm256_hadd_epi32(_mm256_srli_epi32(levels, 1), IN(__m256i, 0)[i]);
}
PISA_KERNEL(pyramid_chain, .inputs = 1, .outputs = 1);

/* Eight pixels of a block against eight places in a line. */
static void match_blocks(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256i line = IN(__m256i, 0)[i], block = IN(__m256i, 1)[i];
        OUT(__m256i, 0)
        [i] = _mm256_add_epi16(_mm256_mpsadbw_epu8(line, block, 0), _mm256_mpsadbw_epu8(line, block, 45));
    }
}
PISA_KERNEL(match_blocks, .inputs = 2, .outputs = 1);

static void track_template_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i pattern = IN(__m256i, 0)[0];
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256i costs = _mm256_mpsadbw_epu8(IN(__m256i, 0)[i], pattern, 9);
        OUT(__m256i, 0)[i] = pattern = _mm256_avg_epu8(pattern, costs);
    }
}
PISA_KERNEL(track_template_chain, .inputs = 1, .outputs = 1);

static void best_candidates(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 2; i++) {
        const __m128i costs = _mm_adds_epu16(IN(__m128i, 0)[i], IN(__m128i, 1)[i]);
        OUT(int, 0)[i] = _mm_cvtsi128_si32(_mm_minpos_epu16(costs));
    }
}
PISA_KERNEL(best_candidates, .inputs = 2, .outputs = 1);

/* A step of semi-global matching: the least cost so far comes off them all. */
static void path_costs_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m128i costs = _mm_setzero_si128();
    for (size_t i = 0; i < d.n / 2; i++) {
        const __m128i least = _mm_broadcastw_epi16(_mm_minpos_epu16(costs));
        OUT(__m128i, 0)
        [i] = costs = _mm_adds_epu16(_mm_sub_epi16(costs, least), _mm_srli_epi16(IN(__m128i, 0)[i], 8));
    }
}
PISA_KERNEL(path_costs_chain, .inputs = 1, .outputs = 1);

static void split_channels(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 8; i++) {
        const __m256i early = IN(__m256i, 0)[2 * i], late = IN(__m256i, 0)[2 * i + 1];
        OUT(__m256i, 0)[2 * i] = _mm256_permute4x64_epi64(_mm256_unpacklo_epi64(early, late), 0xd8);
        OUT(__m256i, 0)[2 * i + 1] = _mm256_permute4x64_epi64(_mm256_unpackhi_epi64(early, late), 0xd8);
    }
}
PISA_KERNEL(split_channels, .inputs = 1, .outputs = 1);

/* Each lane goes on from the last lane before it. */
static void running_sums_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i sums = _mm256_setzero_si256();
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256i, 0)[i] = sums = _mm256_permute4x64_epi64(sums, 0xff) + IN(__m256i, 0)[i];
}
PISA_KERNEL(running_sums_chain, .inputs = 1, .outputs = 1);

static void hadamard_costs(pisa_data *data)
{
    const pisa_data d = *data;
    for (size_t i = 0; i < d.n / 4; i++) {
        const __m256i a = IN(__m256i, 0)[i], b = IN(__m256i, 1)[i];
        OUT(__m256i, 0)
        [i] = _mm256_adds_epu16(_mm256_abs_epi16(_mm256_add_epi16(a, b)),
                                _mm256_abs_epi16(_mm256_sub_epi16(a, b)));
    }
}
PISA_KERNEL(hadamard_costs, .inputs = 2, .outputs = 1);

static void fold_errors_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m256i error = _mm256_setzero_si256();
    for (size_t i = 0; i < d.n / 4; i++)
        OUT(__m256i, 0)[i] = error = _mm256_abs_epi16(_mm256_sub_epi16(IN(__m256i, 0)[i], error));
}
PISA_KERNEL(fold_errors_chain, .inputs = 1, .outputs = 1);
