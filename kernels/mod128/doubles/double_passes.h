/* The passes over doubles. A core's scheduler holds too few vector instructions to overlap its long
 * chains. So each loop does one short step, in place, to no more numbers than the first cache holds. */
#pragma once
#include "../transform/finish.h"
#include "../transform/twisted_tails.h"
#include "double_pairs.h"

typedef enum { FORWARD, BACK } direction;

/* Some columns of each of several parts. A part is four rows of `stride` numbers. */
typedef struct {
    number *first_part, *end;
    size_t stride, first_node;
    size_t first_column, end_column;
    bool far; /* the columns after these are not in a cache */
} strip;

/* The strips of a pass over parts of `size` numbers: all columns at once if the cache holds them. */
LANE_INLINE strip first_strip(const transform_job *j, subtree t, size_t size)
{
    return (strip){j->work + t.start,
                   j->work + t.start + t.count,
                   size / 4,
                   t.node * (t.count / size),
                   0,
                   t.count > CACHED ? COLUMNS : size / 4,
                   t.count > FAR};
}

LANE_INLINE void next_strip(strip *s)
{
    s->first_column = s->end_column;
    s->end_column += COLUMNS;
}

#define EACH_STRIP(s, j, t, size)                                                                            \
    for (strip s = first_strip(j, t, size); s.first_column < s.stride; next_strip(&s))

/* Fetches what the next strip needs of the four rows below `top`. */
LANE_INLINE void prefetch_rows(const void *top, size_t stride, size_t bytes)
{
    UNROLLED
    for (size_t k = 0; k < 4; k++)
        prefetch((const char *)top + (k * stride + COLUMNS) * bytes, bytes);
}

/* Whether a pass over parts of `size` numbers is next to the tails, or a multiple of three passes from there.
 */
LANE_INLINE bool is_third_pass(size_t size)
{
    const size_t powers_of_64 = 01010101;
    return size / (4 * BLOCK) & powers_of_64;
}

/* One stage of a strip. The second of a pass fetches ahead, and may make the results `small`. */
LANE_INLINE void strip_stage(strip s, const twiddle *nodes, direction way, bool second, bool small,
                             const field *f)
{
    size_t node = s.first_node;
    for (number *part = s.first_part; part < s.end; part += 4 * s.stride, node++)
        for (number *top = part + s.first_column; top < part + s.end_column; top++) {
            if (second && s.far)
                prefetch_rows(top, s.stride, sizeof(number));
            const pair p = second == (way == FORWARD) ? children_of(top, s.stride, nodes, node)
                                                      : parents_of(top, s.stride, nodes, node);
            if (way == FORWARD)
                forward_pair(p, small, f);
            else
                inverse_pair(p, small, f);
        }
}

LANE_INLINE void strip_stages(strip s, const twiddle *nodes, direction way, bool small, const field *f)
{
    strip_stage(s, nodes, way, false, false, f);
    if (small)
        strip_stage(s, nodes, way, true, true, f);
    else
        strip_stage(s, nodes, way, true, false, f);
}

/* Two stages on each part of `size` numbers of the subtree. */
PASS forward_pass(const transform_job j, subtree t, size_t size)
{
    const field f = field_of(&j);
    const bool carries = is_third_pass(size) && (size == 4 * BLOCK || size <= j.count / 16);
    EACH_STRIP (s, &j, t, size)
        strip_stages(s, j.tables->nodes, FORWARD, carries, &f);
}

PASS forward_root_4(const transform_job j)
{
    const field f = field_of(&j);
    EACH_STRIP (s, &j, ((subtree){1, 0, j.count}), j.count) {
        for (size_t i = s.first_column; i < s.end_column; i++) {
            if (s.far)
                prefetch_rows(j.in + i * LANES, s.stride, sizeof(dword));
            UNROLLED
            for (size_t k = 0; k < 2; k++)
                root_butterfly(&j, i + k * s.stride, root_product(&j, i + k * s.stride, &f), &f);
        }
        strip_stage(s, j.tables->nodes, FORWARD, true, false, &f);
    }
}

PASS inverse_pass(const transform_job j, subtree t, size_t size)
{
    const field f = field_of(&j);
    EACH_STRIP (s, &j, t, size)
        strip_stages(s, j.tables->nodes, BACK, is_third_pass(size), &f);
}

PASS inverse_finish(const transform_job j, size_t start, size_t count)
{
    const field f = field_of(&j);
    for (size_t at = start; at < start + count; at++) {
        if (j.count > FAR)
            prefetch(j.out + (at + COLUMNS) * LANES, sizeof(dword));
        write_output(j.out, at, product_finish(less_quotient(number_get(j.work + at), &f), &f));
    }
}

PASS inverse_root_2(const transform_job j)
{
    const field f = field_of(&j);
    const size_t half = j.count / 2, columns = half < COLUMNS ? half : COLUMNS;
    for (size_t first = 0; first < half; first += columns) {
        for (size_t i = first; i < first + columns; i++)
            inverse_2(&j.work[i], &j.work[i + half], twiddle_at(j.tables->nodes, 1), &f);
        inverse_finish(j, first, columns);
        inverse_finish(j, first + half, columns);
    }
}

PASS inverse_root_4(const transform_job j)
{
    const field f = field_of(&j);
    EACH_STRIP (s, &j, ((subtree){1, 0, j.count}), j.count) {
        strip_stages(s, j.tables->nodes, BACK, false, &f);
        for (size_t row = 0; row < j.count; row += s.stride)
            inverse_finish(j, row + s.first_column, s.end_column - s.first_column);
    }
}
