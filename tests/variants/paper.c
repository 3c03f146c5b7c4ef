#include "tests/variants/paper.h"
#include "kernels/paper/pease.h"
#include "kernels/paper/vector.h"

static split_array split(const u128 *values, size_t n)
{
    uint64_t *words = g_new0(uint64_t, 2 * n);
    for (size_t i = 0; values && i < n; i++) {
        words[i] = (uint64_t)(values[i] >> 64);
        words[n + i] = (uint64_t)values[i];
    }
    return (split_array){words, words + n};
}

static void join(u128 *values, split_array from, size_t n)
{
    for (size_t i = 0; i < n; i++)
        values[i] = (u128)from.high[i] << 64 | from.low[i];
}

static void vector(int operation, u128 q, u128 *out, const u128 *a, const u128 *b, u128 alpha, size_t n)
{
    const barrett m = barrett_new(q);
    const split_array x = split(a, n), y = split(b, n);
    paper_vector((vector_operation)operation, &m, x, x, y, alpha, n);
    join(out, x, n);
    g_free(x.high);
    g_free(y.high);
}

static void ntt(u128 q, const u128 *powers, u128 *out, const u128 *in, size_t n)
{
    const pease_plan plan = pease_new(q, n, powers, g_new(uint64_t, pease_words(n)));
    const split_array result = split(NULL, n);
    pease_forward(&plan, result, split(in, n));
    join(out, result, n);
}

#if defined(LANES_SCALAR) || defined(LANES_AVX2)
const paper_variant VARIANT = {vector, ntt, NULL};
#else
static void instruction(int op, u128 *out, const uint64_t *a, const uint64_t *b, uint8_t carry, uint8_t where)
{
    const word x = word_load(a), y = word_load(b);
    dword result = dword_all(0);
    flag out_flag = 0;
    if (op == OP_MUL)
        _mm512_mul_epi64(&result.high, &result.low, x, y);
    else
        result.low = op == OP_MULHI    ? _mm512_mulhi_epu64(x, y)
                     : op == OP_ADC    ? _mm512_adc_epi64(x, y, carry, &out_flag)
                     : op == OP_SBB    ? _mm512_sbb_epi64(x, y, carry, &out_flag)
                     : op == OP_ADC_IF ? _mm512_mask_adc_epi64(x, y, carry, where)
                                       : _mm512_mask_sbb_epi64(x, y, carry, where);
    result.high = word_select(out_flag, word_all(1), result.high);
    uint64_t high[LANES], low[LANES];
    dword_store((split_array){high, low}, 0, result);
    join(out, (split_array){high, low}, LANES);
}

const paper_variant VARIANT = {vector, ntt, instruction};
#endif
