/* Forward passes for IFMA and MQX, where the registers hold a column of four numbers through both stages. The
 * second stage must wait for the first for longer than a core's scheduler can bridge. So each loop starts the
 * next column before it ends its own. */
#pragma once
#include "job.h"
#ifdef ARITHMETIC_WORDS
#include "../words/word_columns.h"
#endif

/* A column of a part, which is four rows of `stride` numbers. */
typedef struct {
    number *top, *row_end;
    size_t stride;
    const twiddle *own, *children;
} column;

/* What a column's start leaves for its end: the products of its first stage. */
typedef struct {
    number upper, lower;
} products;

LANE_INLINE column first_column(const transform_job *j, subtree t, size_t size)
{
    const twiddle *nodes = j->tables->nodes;
    const size_t node = t.node * (t.count >> __builtin_ctzl(size)), stride = size / 4;
    return (column){j->work + t.start, j->work + t.start + stride, stride, nodes + node, nodes + 2 * node};
}

/* After a part's last column comes the next part's first. */
LANE_INLINE column next_column(column c)
{
    if (++c.top < c.row_end)
        return c;
    return (column){c.top + 3 * c.stride, c.top + 4 * c.stride, c.stride, c.own + 1, c.children + 2};
}

LANE_INLINE number *row(column c, size_t k)
{
    return c.top + k * c.stride;
}

/* The root pass takes its numbers from the input. */
typedef enum { FROM_WORK, FROM_INPUT } origin;

LANE_INLINE const mod128_t *input_row(const transform_job *j, column c, size_t k)
{
    return j->in + (size_t)(row(c, k) - j->work) * LANES;
}

LANE_INLINE number forward_addend(const transform_job *j, column c, size_t k, origin from, const field *f)
{
    return from == FROM_WORK ? number_get(row(c, k)) : number_lift(read_input(input_row(j, c, k), 0), f);
}

LANE_INLINE number forward_product(const transform_job *j, column c, size_t k, origin from, const field *f)
{
    return from == FROM_WORK ? number_times(number_get(row(c, k)), c.own, f)
                             : input_times(dword_load_plain(input_row(j, c, k)), c.own, f);
}

LANE_INLINE products forward_start(const transform_job *j, column c, origin from, const field *f)
{
    const number lower = forward_product(j, c, 3, from, f);
    return (products){forward_product(j, c, 2, from, f), lower};
}

LANE_INLINE void forward_end(const transform_job *j, column c, products p, origin from, const field *f)
{
    const number second = forward_addend(j, c, 1, from, f);
    const number left = number_times(number_add(second, p.lower), c.children, f);
    const number right = number_times(number_sub(second, p.lower), c.children + 1, f);
    number first = forward_addend(j, c, 0, from, f);
#ifdef ARITHMETIC_WORDS
    if (from == FROM_WORK)
        first = first_addend(first, c.stride - (size_t)(c.row_end - c.top), c.stride, f);
#endif
    put_plain_2(row(c, 0), row(c, 1), number_add(first, p.upper), left);
    put_plain_2(row(c, 2), row(c, 3), number_sub(first, p.upper), right);
}

LANE_INLINE void forward_columns(const transform_job *j, subtree t, size_t size, origin from)
{
    const field f = field_of(j);
    column next = first_column(j, t, size);
    products ahead = forward_start(j, next, from, &f);
    for (size_t left = t.count / 4; left-- > 0;) {
        const column c = next;
        const products own = ahead;
        next = next_column(c);
#ifdef ARITHMETIC_WORDS
        fetch_for_tails(j, t, size, t.count / 4 - 1 - left);
#endif
        if (left > 0)
            ahead = forward_start(j, next, from, &f);
        forward_end(j, c, own, from, &f);
    }
}

/* Two stages on each part of `size` numbers of the subtree. */
PASS forward_pass(const transform_job j, subtree t, size_t size)
{
    forward_columns(&j, t, size, FROM_WORK);
}

PASS forward_root_4(const transform_job j)
{
    forward_columns(&j, (subtree){1, 0, j.count}, j.count, FROM_INPUT);
}
