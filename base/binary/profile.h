/* How often each basic block of a file's code ran. */
#pragma once
#include <glib.h>
#include <stdint.h>

typedef struct {
    uint64_t address;
    double count;
} block_count;

/* The count of the block that holds `address`, in an array of block_count by address. */
static inline double profile_count(const GArray *profile, uint64_t address)
{
    unsigned low = 0, high = profile->len;
    while (low < high) {
        const unsigned middle = (low + high) / 2;
        if (g_array_index(profile, block_count, middle).address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? g_array_index(profile, block_count, low - 1).count : 0;
}
