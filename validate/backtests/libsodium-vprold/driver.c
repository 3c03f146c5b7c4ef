#include "driver.h"
#include "crypto_stream/chacha20/stream_chacha20.h"
#include <string.h>

extern crypto_stream_chacha20_implementation crypto_stream_chacha20_dolbeau_avx2_implementation;

static _Alignas(64) unsigned char message[1 << 14], key[32], nonce[8];

void sodium_memzero(void *memory, size_t size)
{
    memset(memory, 0, size);
}

void prepare(void)
{
    random_bytes(message, sizeof message);
    random_bytes(key, sizeof key);
}

void work(void)
{
    for (uint64_t pass = 0; pass < 100; pass++)
        crypto_stream_chacha20_dolbeau_avx2_implementation.stream_xor_ic(message, message, sizeof message,
                                                                         nonce, pass << 8, key);
}

uint64_t digest(void)
{
    return hash_bytes(message, sizeof message);
}
