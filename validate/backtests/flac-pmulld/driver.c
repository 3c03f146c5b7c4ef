#include "driver.h"
#include <string.h>

enum { SAMPLES = 4096, MOST_ORDER = 12 };

void FLAC__lpc_compute_residual_from_qlp_coefficients_intrin_sse41(const int32_t *data, uint32_t length,
                                                                   const int32_t *coefficients,
                                                                   uint32_t order, int shift,
                                                                   int32_t *residual);

static _Alignas(64) int32_t sound[MOST_ORDER + SAMPLES], coefficients[MOST_ORDER], residuals[3][SAMPLES];

void prepare(void)
{
    for (size_t i = 0; i < MOST_ORDER + SAMPLES; i++)
        sound[i] = (int16_t)random_word();
    for (size_t i = 0; i < MOST_ORDER; i++)
        coefficients[i] = (int8_t)random_word();
    memset(residuals, 1, sizeof residuals);
}

void work(void)
{
    for (uint32_t block = 0; block < 120; block++)
        FLAC__lpc_compute_residual_from_qlp_coefficients_intrin_sse41(
            sound + MOST_ORDER, SAMPLES, coefficients, 4 + block % 3 * 4, 9, residuals[block % 3]);
}

uint64_t digest(void)
{
    return hash_bytes(residuals, sizeof residuals);
}
