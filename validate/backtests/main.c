/* Prints a digest of a driver's work. With an argument, the nanoseconds that it took follow. */
#include "driver.h"
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

uint64_t random_word(void)
{
    static uint64_t state = 88172645463325252U;
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return state;
}

void random_bytes(void *to, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((unsigned char *)to)[i] = (unsigned char)(random_word() >> 24);
}

uint64_t hash_bytes(const void *from, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i < size; i++)
        hash = hash * 31 + ((const unsigned char *)from)[i];
    return hash;
}

size_t read_file(const char *name, void *to, size_t most)
{
    FILE *file = fopen(name, "rb");
    if (!file) {
        perror(name);
        exit(1);
    }
    const size_t size = fread(to, 1, most, file);
    fclose(file);
    return size;
}

static long nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000L + now.tv_nsec;
}

int main(int argc, __attribute__((unused)) char **argv)
{
    prepare();
    if (argc > 1)
        nanoseconds(); /* the first reading is slow */
    const long start = argc > 1 ? nanoseconds() : 0;
    work();
    const long end = argc > 1 ? nanoseconds() : 0;
    printf("%" PRIx64, digest());
    if (argc > 1)
        printf(" %ld", end - start);
    puts("");
    return 0;
}
