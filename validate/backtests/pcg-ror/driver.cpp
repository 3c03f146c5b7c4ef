#include "driver.h"
#include "pcg_random.hpp"

static uint32_t cards[4096];

void prepare(void)
{
    for (uint32_t i = 0; i < 4096; i++)
        cards[i] = i;
}

void work(void)
{
    pcg32 generator(42);
    for (int pass = 0; pass < 50; pass++)
        pcg_extras::shuffle(cards, cards + 4096, generator);
}

uint64_t digest(void)
{
    return hash_bytes(cards, sizeof cards);
}
