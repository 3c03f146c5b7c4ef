/* The assertions of the checking build. In any other build they vanish. */
#pragma once
#include "../lanes/dword.h"
#include "internal.h"

#ifdef MOD128_CHECK
static inline void check_below(dword value, dword bound)
{
    u128 values[LANES], bounds[LANES];
    dword_store_plain(values, value);
    dword_store_plain(bounds, bound);
    for (int i = 0; i < LANES; i++)
        assert(values[i] < bounds[i]);
}
#define CHECK_BELOW(value, bound) check_below(value, bound)
#else
#define CHECK_BELOW(value, bound) ((void)0)
#endif

#define CHECK_WORD_BELOW(value, bound) CHECK_BELOW(((dword){word_all(0), value}), dword_all(bound))
