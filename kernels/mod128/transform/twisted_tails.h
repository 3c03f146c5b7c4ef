/* The last three stages, over limbs: those of IFMA, or doubles.
 *
 * There every lane would need twiddles of its own, which would not fit the cache. So coefficient j of a block
 * is "twisted": multiplied by p^j, which is stored just once. What is left is the same eight-point transform
 * for every block. That makes twelve products, as three stages would.
 *
 * Twists keep only the multipliers busy, so between them go the shuffles of one neighbouring group of eight
 * numbers and the adds of the other. Unrolled, the loops are slower. */
#pragma once
#include "eight_point.h"
#include "job.h"

static void set_tail(void *table, size_t block, mod128_t point, const table_source *source)
{
    mod128_t power = mod128_times(source->ring, source->radix[LIMBS - 1], source->scale);
    for (int j = 0; j < 7; j++) {
        power = mod128_times(source->ring, power, point);
        set_power((tail *)table + block / LANES, j, block % LANES, power, source->ring);
    }
}

/* In a large transform, a group's powers are fetched this many groups ahead. */
enum { GROUPS_AHEAD = 4 };

/* Beside twist k, fetches a share of those powers, and of the eight numbers at `at` in an input or output. */
LANE_INLINE void fetch_share(const tail *powers, const mod128_t *plain, size_t at, int k)
{
    prefetch(powers[GROUPS_AHEAD].limb[k - 1], sizeof powers->limb[0]);
    if (plain && k == 1)
        prefetch(plain + at * LANES, sizeof(dword));
    if (plain)
        prefetch(plain + (at + (size_t)k) * LANES, sizeof(dword));
}

/* Ends twist k of the group at v, and starts the next. */
LANE_INLINE void twist_step(twist *ahead, number *v, const number *last, const tail *powers, int k,
                            const field *f)
{
    const twist own = *ahead;
    const bool wraps = k == 7 && v < last;
    *ahead = twist_start(wraps ? v + 9 : v + k % 7 + 1, powers + wraps, k % 7 + 1);
    number_put(v + k, twist_end(own, v + k, powers, k, f));
}

PASS forward_tails(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    number *const first = j.work + t.start, *const last = first + t.count - 8;
    const tail *powers = tail_at(&j, t.start);
    exchange_numbers(first, true);
    twist ahead = twist_start(first + 1, powers, 1);
    for (number *v = first; v <= last; v += 8, powers++) {
        for (int k = 1; k < 8; k++) {
            twist_step(&ahead, v, last, powers, k, &f);
            if (j.count > FAR)
                fetch_share(powers, j.out, (size_t)(v - j.work), k);
            if (k <= LIMBS && v < last)
                exchange_limb(v + 8, k - 1, true);
            if (k >= 6 && v > first)
                forward_eight_outer(v - 8 + (k - 6), &f);
        }
    }
    forward_eight_outer(last, &f);
    forward_eight_outer(last + 1, &f);
    for (size_t at = t.start; at < t.start + t.count; at += 8)
        forward_eight_inner(j.work + at, &f);
}

/* Without an input, the working space holds the blocks already. The powers of p also divide by n. */
PASS inverse_tails(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    for (size_t at = t.start; at < t.start + t.count; at += 8) {
        if (j.in) {
            number given[8];
            read_blocks(given, j.in, at);
            inverse_eight_inner(j.work + at, given, &f);
        } else {
            inverse_eight_inner(j.work + at, j.work + at, &f);
        }
    }
    number *const first = j.work + t.start, *const last = first + t.count - 8;
    const tail *powers = tail_at(&j, t.start);
    inverse_eight_outer(first, &f);
    inverse_eight_outer(first + 1, &f);
    twist ahead = twist_start(first + 1, powers, 1);
    for (number *v = first; v <= last; v += 8, powers++) {
        number_put(v, divided(number_get(v), j.count * LANES, &f));
        for (int k = 1; k < 8; k++) {
            twist_step(&ahead, v, last, powers, k, &f);
            if (j.count > FAR)
                fetch_share(powers, j.in, (size_t)(v - j.work) + t.count, k);
            if (k <= LIMBS && v > first)
                exchange_limb(v - 8, k - 1, false);
            if ((k == 4 || k == 5) && v < last)
                inverse_eight_outer(v + 8 + (k - 4), &f);
        }
    }
    exchange_numbers(last, false);
}
