#include "driver.h"
#include "util/crc32c.h"

alignas(64) static char block[16384];
static uint32_t sums[256];

void prepare()
{
    random_bytes(block, sizeof block), random_bytes(sums, sizeof sums);
}

void work()
{
    for (uint32_t &sum : sums)
        sum = rocksdb::crc32c::Extend(sum, block, sizeof block);
}

uint64_t digest()
{
    return hash_bytes(sums, sizeof sums);
}
