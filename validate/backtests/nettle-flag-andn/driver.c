#include "driver.h"
#include "sha3.h"

static struct sha3_state state;

void prepare(void)
{
    random_bytes(&state, sizeof state);
}

void work(void)
{
    for (int pass = 0; pass < 2000; pass++)
        sha3_permute(&state);
}

uint64_t digest(void)
{
    return hash_bytes(&state, sizeof state);
}
