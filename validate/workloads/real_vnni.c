/* 16-bit dot products: a 4 x 3 tile of a matrix product, and one long one. */
#include "arrays.h"
#include <pisa/real_vnni.h>

static void matrix_tile(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i sums[12] = {0};
    for (size_t i = 0; i + 4 <= d.n / 8; i += 4) {
#pragma GCC unroll 12
        for (size_t k = 0; k < 12; k++)
            sums[k] = _mm512_dpwssd_epi32(sums[k], IN(__m512i, 0)[i + k % 4], IN(__m512i, 1)[i + k / 4]);
    }
#pragma GCC unroll 12
    for (size_t k = 0; k < 12; k++)
        OUT(__m512i, 0)[k % (d.n / 8)] = sums[k];
}
PISA_KERNEL(matrix_tile, .inputs = 2, .outputs = 1, .size = 2048);

static void dot_chain(pisa_data *data)
{
    const pisa_data d = *data;
    __m512i sum = _mm512_setzero_si512();
    for (size_t i = 0; i < d.n / 8; i++)
        sum = _mm512_dpwssd_epi32(sum, IN(__m512i, 0)[i], IN(__m512i, 1)[i]);
    OUT(__m512i, 0)[0] = sum;
}
PISA_KERNEL(dot_chain, .inputs = 2, .outputs = 1, .size = 2048);
