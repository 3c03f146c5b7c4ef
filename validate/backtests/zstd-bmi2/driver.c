#include "driver.h"
#define ZSTD_STATIC_LINKING_ONLY
#include "zstd.h"
#include <string.h>

static _Alignas(64) char packed[1 << 18], text[1 << 19], room[1 << 18];
static ZSTD_DCtx *context;
static size_t packed_size, size;

void prepare(void)
{
    packed_size = read_file("text.zst", packed, sizeof packed);
    memset(text, 1, sizeof text), memset(room, 1, sizeof room);
    context = ZSTD_initStaticDCtx(room, sizeof room);
}

void work(void)
{
    size = ZSTD_decompressDCtx(context, text, sizeof text, packed, packed_size);
}

uint64_t digest(void)
{
    return hash_bytes(text, size);
}
