/* What the passes of a transform share, over any arithmetic. docs/library.md explains the passes. */
#pragma once

enum {
    BLOCK = 8 / LANES,               /* numbers in a block of eight coefficients */
    COLUMNS = 16,                    /* taken together in a pass that is too large for the cache */
    FAR = 1048576 / sizeof(number),  /* a larger subtree is fetched ahead */
    CACHED = 32768 / sizeof(number), /* a subtree of no more numbers goes pass by pass */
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

/* The empty asm keeps the compiler from loading the twiddle ahead of a loop, only to spill it. */
LANE_INLINE const twiddle *twiddle_at(const twiddle *nodes, size_t node)
{
    const twiddle *w = nodes + node;
    __asm__ volatile("" : "+r"(w));
    return w;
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

/* Between eight words in the order of memory, and coefficient j of LANES blocks in word j. */
LANE_INLINE void exchange(word v[8], bool to_blocks)
{
    word all[BLOCK][LANES];
#define IN_ORDER(i) v[(i) % LANES * BLOCK + (i) / LANES]
#define COEFFICIENT(i) v[(i) / LANES * LANES + ELEMENT_IN_LANE((i) % LANES)]
    UNROLLED
    for (int i = 0; i < 8; i++)
        all[i / LANES][i % LANES] = to_blocks ? IN_ORDER(i) : COEFFICIENT(i);
    UNROLLED
    for (int i = 0; i < BLOCK; i++)
        word_transpose(all[i]);
    UNROLLED
    for (int i = 0; i < 8; i++)
        *(to_blocks ? &COEFFICIENT(i) : &IN_ORDER(i)) = all[i / LANES][i % LANES];
}

/* Does that to each limb of eight numbers. */
LANE_INLINE void exchange_numbers(number v[8], bool to_blocks)
{
    UNROLLED
    for (int i = 0; i < LIMBS; i++) {
        word limbs[8];
        UNROLLED
        for (int k = 0; k < 8; k++)
            limbs[k] = v[k].limb[i];
        exchange(limbs, to_blocks);
        UNROLLED
        for (int k = 0; k < 8; k++)
            v[k].limb[i] = limbs[k];
    }
}

/* Eight numbers of the input, as coefficients of blocks. Two words are fewer to exchange than the limbs. */
LANE_INLINE void read_blocks(number v[8], const mod128_t *in, size_t at)
{
    word low[8], high[8];
    UNROLLED
    for (size_t k = 0; k < 8; k++) {
        const dword given = dword_load_plain(in + (at + k) * LANES);
        low[k] = given.low;
        high[k] = given.high;
    }
    exchange(low, true);
    exchange(high, true);
    UNROLLED
    for (size_t k = 0; k < 8; k++)
        number_put(v + k, number_from((dword){high[k], low[k]}));
}

/* The forward transform's last loop: it reduces each number, and writes it in its place. */
PASS forward_finish(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    for (size_t at = t.start; at < t.start + t.count; at += 8) {
        word low[8], high[8];
        UNROLLED
        for (size_t k = 0; k < 8; k++) {
            const dword done = number_finish(number_get(j.work + at + k), &f);
            low[k] = done.low;
            high[k] = done.high;
        }
        exchange(low, false);
        exchange(high, false);
        UNROLLED
        for (size_t k = 0; k < 8; k++)
            write_output(j.out, at + k, (dword){high[k], low[k]});
    }
}

/* The root alone, where the number of stages is odd. */
PASS forward_root_2(const transform_job j)
{
    const field f = field_of(&j);
    const size_t half = j.count / 2;
    for (size_t i = 0; i < half; i++) {
        number x = forward_enter(read_input(j.in, i), &f), y = read_input(j.in, i + half);
        forward_2(&x, &y, twiddle_at(j.tables->nodes, 1), &f);
        number_put(j.work + i, x);
        number_put(j.work + i + half, y);
    }
}
