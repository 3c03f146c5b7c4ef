#include "driver.h"
#include "lz4.h"
#include <string.h>

static char text[1 << 19], packed[1 << 19];
static LZ4_stream_t state;
static int size, packed_size;

void prepare(void)
{
    size = read_file("text", text, sizeof text);
    memset(packed, 1, sizeof packed), memset(&state, 1, sizeof state);
}

void work(void)
{
    packed_size = LZ4_compress_fast_extState(&state, text, packed, size, sizeof packed, 1);
}

uint64_t digest(void)
{
    return hash_bytes(packed, packed_size);
}
