#include "driver.h"
#include <secp256k1_ecdh.h>

enum { count = 8 };
static secp256k1_pubkey theirs;
static unsigned char ours[count][32], shared[count][32];
static int good[count];

void prepare(void)
{
    unsigned char point[33];
    do
        random_bytes(point, sizeof point), point[0] = 2;
    while (!secp256k1_ec_pubkey_parse(secp256k1_context_static, &theirs, point, sizeof point));
    random_bytes(ours, sizeof ours), random_bytes(shared, sizeof shared);
}

void work(void)
{
    for (int i = 0; i < count; i++)
        good[i] = secp256k1_ecdh(secp256k1_context_static, shared[i], &theirs, ours[i], NULL, NULL);
}

uint64_t digest(void)
{
    return hash_bytes(shared, sizeof shared) + hash_bytes(good, sizeof good);
}
