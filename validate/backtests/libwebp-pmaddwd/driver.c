#include "driver.h"
#include "src/dsp/enc_sse2.c"
#include <string.h>

enum { ROWS = 256 };

static _Alignas(64) uint8_t picture[ROWS][BPS], guess[ROWS][BPS];
static _Alignas(64) int16_t coefficients[ROWS / 4][BPS / 8][32];

void prepare(void)
{
    random_bytes(picture, sizeof picture);
    random_bytes(guess, sizeof guess);
    memset(coefficients, 1, sizeof coefficients);
}

void work(void)
{
    void (*volatile transform)(const uint8_t *, const uint8_t *, int16_t *) = FTransform2_SSE2;
    for (int pass = 0; pass < 200; pass++)
        for (int y = 0; y < ROWS; y += 4)
            for (int x = 0; x < BPS; x += 8)
                transform(&picture[y][x], &guess[y][x], coefficients[y / 4][x / 8]);
}

uint64_t digest(void)
{
    return hash_bytes(coefficients, sizeof coefficients);
}
