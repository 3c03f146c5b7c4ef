/* What the passes of a transform share, over any arithmetic. docs/library.md explains the passes. */
#pragma once
#include "transposes.h"
#if defined(ARITHMETIC_WORDS)
#include "../words/word_tails.h"
#elif defined(ARITHMETIC_IFMA)
#include "../ifma/ifma_twists.h"
#elif !defined(ARITHMETIC_SIGNED)
#include "../doubles/double_twists.h"
#endif

enum {
    COLUMNS = 16,                  /* taken together in a pass that is too large for the cache */
    FAR = 524288 / sizeof(number), /* a larger subtree is fetched ahead */
    /* A subtree of no more numbers goes pass by pass. IFMA's passes take long to get going, so the second
     * cache serves them better. */
    CACHED = (LIMB_BITS == 52 ? 262144 : 32768) / sizeof(number),
    /* Columns of the inverse's root that are finished together. */
    STRIP = LIMB_BITS == 41 ? COLUMNS : 256,
};

/* A subtree: its node, its numbers in the working space, and how many. */
typedef struct {
    size_t node, start, count;
} subtree;

typedef struct {
    const mod128_ring *ring;
    const tables *tables;
    number *work;
    mod128_t *out;
    const mod128_t *in;
    size_t count; /* of numbers in the whole transform */
} transform_job;

#define PASS static __attribute__((noinline, unused)) void

LANE_INLINE field field_of(const transform_job *j)
{
    return field_new(j->ring, j->tables->fixed);
}

LANE_INLINE const tail *tail_at(const transform_job *j, size_t at)
{
    return (const tail *)j->tables->tails + at / 8;
}

LANE_INLINE number read_input(const mod128_t *in, size_t at)
{
    return number_from(dword_load_plain(in + at * LANES));
}

LANE_INLINE void write_output(mod128_t *out, size_t at, dword value)
{
    dword_store_plain(out + at * LANES, value);
}

LANE_INLINE void prefetch(const void *start, size_t bytes)
{
    UNROLLED
    for (size_t line = 0; line < bytes; line += 64)
        __builtin_prefetch((const char *)start + line, 0, 2);
}

LANE_INLINE number root_product(const transform_job *j, size_t at, const field *f)
{
    return input_times(dword_load_plain(j->in + (at + j->count / 2) * LANES), twiddle_at(j->tables->nodes, 1),
                       f);
}

/* A butterfly of the root, from the input to the working space. */
LANE_INLINE void root_butterfly(const transform_job *j, size_t at, number product, const field *f)
{
    put_plain_2(j->work + at, j->work + at + j->count / 2, number_lift(read_input(j->in, at), f), product);
}

/* The root alone, where the number of stages is odd. On eight lanes, each product starts a turn early. */
PASS forward_root_2(const transform_job j)
{
    enum { EARLY = LANES == 8 };
    const field f = field_of(&j);
    const size_t last = j.count / 2 - 1;
    number ahead = root_product(&j, 0, &f);
    for (size_t i = 0; i < last; i++) {
        const number own = ahead;
        if (EARLY)
            ahead = root_product(&j, i + 1, &f);
        root_butterfly(&j, i, own, &f);
        if (!EARLY)
            ahead = root_product(&j, i + 1, &f);
    }
    root_butterfly(&j, last, ahead, &f);
}
