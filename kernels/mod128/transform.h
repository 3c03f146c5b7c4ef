/* The tuned transform, over words.h or limbs.h, for n >= MIN_TUNED_POINTS.
 *
 * The first pass reads the caller's array and the last writes one; between them numbers stay lazy, in the
 * working space. A pass does two stages. Passes go depth first, so that all but a few run in the first cache. */
#pragma once

enum {
    BLOCK = 8 / LANES,                        /* numbers in a block of eight coefficients */
    CACHED = 32768 / sizeof(number),          /* a subtree of no more numbers goes pass by pass */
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
} journey;

#define PASS static __attribute__((noinline, unused)) void

/* Between eight numbers in the order of memory, and coefficient j of LANES blocks in v[j]. */
LANE_INLINE void exchange(word *const v[8], bool to_blocks)
{
    word all[BLOCK][LANES];
    UNROLLED for (int i = 0; i < 8; i++)
        *(to_blocks ? &all[i % BLOCK][i / BLOCK] : &all[i / LANES][i % LANES]) = *v[i];
    UNROLLED for (int i = 0; i < BLOCK; i++)
        word_transpose(all[i]);
    UNROLLED for (int i = 0; i < 8; i++)
        *v[i] = to_blocks ? all[i / LANES][i % LANES] : all[i % BLOCK][i / BLOCK];
}

#define EXCHANGE(v, member, to_blocks)                                                                       \
    exchange((word *const[8]){&v[0].member, &v[1].member, &v[2].member, &v[3].member, &v[4].member, &v[5].member, &v[6].member, &v[7].member}, to_blocks)

LANE_INLINE number read_input(const journey *j, size_t at)
{
    return number_from(dword_load_plain(j->in + at * LANES));
}

/* The root of the tree, and its children too if that leaves an even number of stages. */
PASS forward_first(const journey j, size_t count, size_t ways)
{
    const field f = field_new(j.ring, j.tables->fixed);
    const twiddle *nodes = j.tables->nodes;
    const size_t step = count / ways;
    for (size_t i = 0; ways == 2 && i < step; i++) {
        number x = forward_settle(forward_enter(read_input(&j, i), &f), &f), y = read_input(&j, i + step);
        forward_2(&x, &y, nodes + 1, &f);
        j.work[i] = x;
        j.work[i + step] = y;
    }
    for (size_t i = 0; ways == 4 && i < step; i++) {
        number v[4] = {forward_enter(read_input(&j, i), &f), forward_enter(read_input(&j, i + step), &f),
                       read_input(&j, i + 2 * step), read_input(&j, i + 3 * step)};
        forward_4(v, nodes + 1, nodes + 2, &f);
        UNROLLED for (size_t k = 0; k < 4; k++)
            j.work[i + k * step] = v[k];
    }
}

/* Two stages on each part of `size` numbers of the subtree. */
PASS forward_pass(const journey *j, subtree t, size_t size)
{
    const field f = field_new(j->ring, j->tables->fixed);
    const twiddle *nodes = j->tables->nodes;
    const size_t step = size / 4;
    size_t node = t.node * (t.count / size);
    for (number *part = j->work + t.start, *end = part + t.count; part < end; part += size, node++)
        for (number *x = part; x < part + step; x++) {
            number v[4] = {x[0], x[step], x[2 * step], x[3 * step]};
            forward_4(v, nodes + node, nodes + 2 * node, &f);
            UNROLLED for (size_t k = 0; k < 4; k++)
                x[k * step] = v[k];
        }
}

PASS forward_tails(const journey j, subtree t)
{
    const field f = field_new(j.ring, j.tables->fixed);
    for (size_t at = t.start; at < t.start + t.count; at += 8) {
        number v[8];
        dword done[8];
        UNROLLED for (size_t k = 0; k < 8; k++)
            v[k] = j.work[at + k];
        UNROLLED for (int i = 0; i < LIMBS; i++)
            EXCHANGE(v, limb[i], true);
        tail_forward(v, (const tail *)j.tables->tails + at / 8, &f);
        UNROLLED for (size_t k = 0; k < 8; k++)
            done[k] = number_finish(v[k], false, &f);
        EXCHANGE(done, low, false);
        EXCHANGE(done, high, false);
        UNROLLED for (size_t k = 0; k < 8; k++)
            dword_store_plain(j.out + (at + k) * LANES, done[k]);
    }
}

static void forward_subtree(const journey *j, subtree t)
{
    if (t.count > CACHED) {
        forward_pass(j, t, t.count);
        for (size_t k = 0; k < 4; k++)
            forward_subtree(j, (subtree){4 * t.node + k, t.start + k * t.count / 4, t.count / 4});
        return;
    }
    for (size_t size = t.count; size > BLOCK; size /= 4)
        forward_pass(j, t, size);
    /* A tail takes eight numbers, so it waits for the subtree that completes them. */
    if ((t.start + t.count) % 8 == 0)
        forward_tails(*j, (subtree){0, t.start / 8 * 8, t.count < 8 ? 8 : t.count});
}

static size_t first_ways(size_t n)
{
    return __builtin_ctzl(n / 8) % 2 ? 2 : 4;
}

static void tuned_forward(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const journey j = {&plan->ring, &plan->forward, work, out, in};
    const size_t count = plan->n / LANES, ways = first_ways(plan->n);
    forward_first(j, count, ways);
    for (size_t k = 0; k < ways; k++)
        forward_subtree(&j, (subtree){ways + k, k * count / ways, count / ways});
}

#ifndef FORWARD_ONLY
PASS inverse_tails(const journey j, subtree t)
{
    const field f = field_new(j.ring, j.tables->fixed);
    for (size_t at = t.start; at < t.start + t.count; at += 8) {
        dword given[8];
        number v[8];
        UNROLLED for (size_t k = 0; k < 8; k++)
            given[k] = dword_load_plain(j.in + (at + k) * LANES);
        EXCHANGE(given, low, true);
        EXCHANGE(given, high, true);
        UNROLLED for (size_t k = 0; k < 8; k++)
            v[k] = number_from(given[k]);
        tail_inverse(v, (const tail *)j.tables->tails + at / 8, &f);
        UNROLLED for (int i = 0; i < LIMBS; i++)
            EXCHANGE(v, limb[i], false);
        UNROLLED for (size_t k = 0; k < 8; k++)
            j.work[at + k] = v[k];
    }
}

PASS inverse_pass(const journey *j, subtree t, size_t size)
{
    const field f = field_new(j->ring, j->tables->fixed);
    const twiddle *nodes = j->tables->nodes;
    const size_t step = size / 4, deep = step > BLOCK ? step / 4 : 0;
    size_t node = t.node * (t.count / size);
    for (number *part = j->work + t.start, *end = part + t.count; part < end; part += size, node++)
        for (number *x = part; x < part + step; x++) {
            number v[4] = {x[0], x[step], x[2 * step], x[3 * step]};
            inverse_4(v, nodes + node, nodes + 2 * node, x < part + deep, &f);
            UNROLLED for (size_t k = 0; k < 4; k++)
                x[k * step] = v[k];
        }
}

PASS inverse_last(const journey j, size_t count, size_t ways)
{
    const field f = field_new(j.ring, j.tables->fixed);
    const twiddle *nodes = j.tables->nodes;
    const size_t step = count / ways;
    for (size_t i = 0; ways == 2 && i < step; i++) {
        number x = j.work[i], y = j.work[i + step];
        inverse_2(&x, &y, nodes + 1, &f);
        dword_store_plain(j.out + i * LANES, number_finish(x, false, &f));
        dword_store_plain(j.out + (i + step) * LANES, number_finish(inverse_settle_one(y, &f), true, &f));
    }
    for (size_t i = 0; ways == 4 && i < step; i++) {
        number v[4] = {j.work[i], j.work[i + step], j.work[i + 2 * step], j.work[i + 3 * step]};
        inverse_4(v, nodes + 1, nodes + 2, false, &f);
        UNROLLED for (size_t k = 0; k < 4; k++)
            dword_store_plain(j.out + (i + k * step) * LANES, number_finish(v[k], true, &f));
    }
}

static void inverse_subtree(const journey *j, subtree t)
{
    if (t.count > CACHED) {
        for (size_t k = 0; k < 4; k++)
            inverse_subtree(j, (subtree){4 * t.node + k, t.start + k * t.count / 4, t.count / 4});
        inverse_pass(j, t, t.count);
        return;
    }
    if (t.start % 8 == 0)
        inverse_tails(*j, (subtree){0, t.start, t.count < 8 ? 8 : t.count});
    for (size_t size = 4 * BLOCK; size <= t.count; size *= 4)
        inverse_pass(j, t, size);
}

static void tuned_inverse(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const journey j = {&plan->ring, &plan->inverse, work, out, in};
    const size_t count = plan->n / LANES, ways = first_ways(plan->n);
    for (size_t k = 0; k < ways; k++)
        inverse_subtree(&j, (subtree){ways + k, k * count / ways, count / ways});
    inverse_last(j, count, ways);
}
#endif

/* The fields of a backend that describe these tables. */
#define TRANSFORM_FIELDS                                                                                     \
    .limbs = LIMBS, .limb_bits = LIMB_BITS, .work_bytes = sizeof(number) / LANES, .twiddle_bytes = sizeof(twiddle), \
    .tail_bytes = sizeof(tail) / LANES, .set_twiddle = set_twiddle, .set_tail = set_tail, .forward = tuned_forward
