/* The passes with IFMA. The forward ones are those of transform/columns.h, and the inverse ones overlap their
 * columns likewise. */
#pragma once
#include "../transform/columns.h"
#include "../transform/twisted_tails.h"

#include "ifma_finish.h"

/* Rows 0 and 2 wait for no product, so they are finished here. */
LANE_INLINE products inverse_start(column c, const field *f)
{
    const number v0 = number_get(row(c, 0)), v1 = number_get(row(c, 1)), upper = number_add(v0, v1);
    const number left = turned_difference(v0, v1, c.children, f);
    const number v2 = number_get(row(c, 2)), v3 = number_get(row(c, 3)), lower = number_add(v2, v3);
    const number right = turned_difference(v2, v3, c.children + 1, f);
    number_put(row(c, 0), number_add(upper, lower));
    number_put(row(c, 2), turned_difference(upper, lower, c.own, f));
    return (products){left, right};
}

LANE_INLINE void inverse_end(column c, products p, const field *f)
{
    number_put(row(c, 1), number_add(p.upper, p.lower));
    number_put(row(c, 3), turned_difference(p.upper, p.lower, c.own, f));
}

PASS inverse_columns(const transform_job j, column next, size_t count)
{
    const field f = field_of(&j);
    products ahead = inverse_start(next, &f);
    for (size_t left = count; left-- > 0;) {
        const column c = next;
        const products own = ahead;
        next = next_column(c);
        if (left > 0)
            ahead = inverse_start(next, &f);
        inverse_end(c, own, &f);
    }
}

/* Of an inverse pass over parts of `size` numbers: the columns at which the pass before it left sums of four.
 */
LANE_INLINE size_t deep_columns(size_t size)
{
    return size / 4 > BLOCK ? size / 16 : 0;
}

PASS inverse_pass(const transform_job j, subtree t, size_t size)
{
    inverse_columns(j, first_column(&j, t, size), t.count / 4);
    const field f = field_of(&j);
    const size_t deep = deep_columns(size);
    for (number *part = j.work + t.start; deep && part < j.work + t.start + t.count; part += size)
        for (size_t i = 0; i < deep; i++)
            number_put(part + i, number_shrink(number_get(part + i), &f));
}

/* It goes in strips, so that each is finished while the cache still holds it. */
PASS inverse_root_4(const transform_job j)
{
    column c = first_column(&j, (subtree){1, 0, j.count}, j.count);
    const size_t columns = c.stride < STRIP ? c.stride : STRIP;
    for (size_t first = 0; first < c.stride; first += columns, c.top += columns) {
        inverse_columns(j, c, columns);
        for (size_t k = 0; k < 4; k++)
            inverse_finish(j, first + k * c.stride, columns);
    }
}
