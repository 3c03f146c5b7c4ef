/* The passes over 28-bit limbs. A core's scheduler holds too few vector instructions to overlap its long
 * chains. So each loop does one short step, in place, to no more numbers than the first cache holds. */
#pragma once
#include "limb_tails.h"

#include "../transform/finish.h"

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

/* Fetches what the next strip needs of the four rows at this column. */
LANE_INLINE void prefetch_rows(const void *column, size_t stride, size_t bytes)
{
    UNROLLED
    for (size_t k = 0; k < 4; k++)
        prefetch((const char *)column + (k * stride + COLUMNS) * bytes, bytes);
}

LANE_INLINE void forward_parents(strip s, const twiddle *nodes, const field *f)
{
    size_t node = s.first_node;
    for (number *part = s.first_part; part < s.end; part += 4 * s.stride, node++)
        for (size_t i = s.first_column; i < s.end_column; i++) {
            const twiddle *w = twiddle_at(nodes, node);
            forward_2(part + i, part + i + 2 * s.stride, w, f);
            forward_2(part + i + s.stride, part + i + 3 * s.stride, w, f);
        }
}

LANE_INLINE void forward_all_children(strip s, const twiddle *nodes, const field *f)
{
    size_t node = s.first_node;
    for (number *part = s.first_part; part < s.end; part += 4 * s.stride, node++)
        for (size_t i = s.first_column; i < s.end_column; i++) {
            if (s.far)
                prefetch_rows(part + i, s.stride, sizeof(number));
            const twiddle *w = twiddle_at(nodes, 2 * node);
            forward_2(part + i, part + i + s.stride, w, f);
            forward_2(part + i + 2 * s.stride, part + i + 3 * s.stride, w + 1, f);
        }
}

/* Two stages on each part of `size` numbers of the subtree. */
PASS forward_pass(const transform_job j, subtree t, size_t size)
{
    const field f = field_of(&j);
    EACH_STRIP (s, &j, t, size) {
        forward_parents(s, j.tables->nodes, &f);
        forward_all_children(s, j.tables->nodes, &f);
    }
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
                root_butterfly(&j, i + k * s.stride, &f);
        }
        forward_all_children(s, j.tables->nodes, &f);
    }
}

LANE_INLINE void inverse_all_children(strip s, const twiddle *nodes, const field *f)
{
    size_t node = s.first_node;
    for (number *part = s.first_part; part < s.end; part += 4 * s.stride, node++)
        for (size_t i = s.first_column; i < s.end_column; i++) {
            const twiddle *w = twiddle_at(nodes, 2 * node);
            inverse_2(part + i, part + i + s.stride, w, f);
            inverse_2(part + i + 2 * s.stride, part + i + 3 * s.stride, w + 1, f);
        }
}

LANE_INLINE void inverse_parents(strip s, const twiddle *nodes, size_t deep, const field *f)
{
    size_t node = s.first_node;
    for (number *part = s.first_part; part < s.end; part += 4 * s.stride, node++)
        for (size_t i = s.first_column; i < s.end_column; i++) {
            if (s.far)
                prefetch_rows(part + i, s.stride, sizeof(number));
            const twiddle *w = twiddle_at(nodes, node);
            inverse_2(part + i, part + i + 2 * s.stride, w, f);
            inverse_2(part + i + s.stride, part + i + 3 * s.stride, w, f);
            if (i < deep)
                number_put(part + i, number_shrink(number_get(part + i), f));
        }
}

PASS inverse_pass(const transform_job j, subtree t, size_t size)
{
    const field f = field_of(&j);
    EACH_STRIP (s, &j, t, size) {
        inverse_all_children(s, j.tables->nodes, &f);
        inverse_parents(s, j.tables->nodes, deep_columns(size), &f);
    }
}

PASS inverse_root_2(const transform_job j)
{
    const field f = field_of(&j);
    const size_t half = j.count / 2, columns = half < COLUMNS ? half : COLUMNS;
    for (size_t first = 0; first < half; first += columns) {
        for (size_t i = first; i < first + columns; i++)
            inverse_2(&j.work[i], &j.work[i + half], twiddle_at(j.tables->nodes, 1), &f);
        for (size_t i = first; i < first + columns; i++) {
            write_output(j.out, i, number_finish(number_get(j.work + i), &f));
            write_output(j.out, i + half, number_finish(number_get(j.work + i + half), &f));
        }
    }
}

PASS inverse_root_4(const transform_job j)
{
    const field f = field_of(&j);
    EACH_STRIP (s, &j, ((subtree){1, 0, j.count}), j.count) {
        inverse_all_children(s, j.tables->nodes, &f);
        inverse_parents(s, j.tables->nodes, 0, &f);
        for (size_t row = 0; row < j.count; row += s.stride)
            for (size_t at = row + s.first_column; at < row + s.end_column; at++) {
                if (s.far)
                    prefetch(j.out + (at + COLUMNS) * LANES, sizeof(dword));
                write_output(j.out, at, number_finish(number_get(j.work + at), &f));
            }
    }
}
