#include "driver.h"
#include "libdeflate.h"

static _Alignas(64) unsigned char data[16384];
static uint32_t sum = 1;

void prepare(void)
{
    random_bytes(data, sizeof data);
}

void work(void)
{
    for (int round = 0; round < 1024; round++)
        sum = libdeflate_adler32(sum, data, sizeof data);
}

uint64_t digest(void)
{
    return sum;
}
