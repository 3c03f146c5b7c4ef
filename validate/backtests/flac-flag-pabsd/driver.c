#include "driver.h"

enum { SAMPLES = 4096, MOST_ORDER = 4, BLOCKS = 300 };

uint32_t FLAC__fixed_compute_best_predictor(const int32_t *data, uint32_t length, float *bits);

static _Alignas(64) int32_t sound[MOST_ORDER + SAMPLES];
static float bits[MOST_ORDER + 1];
static uint64_t orders;

void prepare(void)
{
    for (size_t i = 0; i < MOST_ORDER + SAMPLES; i++)
        sound[i] = (int8_t)random_word();
    orders = FLAC__fixed_compute_best_predictor(sound + MOST_ORDER, SAMPLES, bits);
}

void work(void)
{
    for (uint32_t block = 0; block < BLOCKS; block++)
        orders += FLAC__fixed_compute_best_predictor(sound + MOST_ORDER, SAMPLES, bits);
}

uint64_t digest(void)
{
    return orders + hash_bytes(bits, sizeof bits);
}
