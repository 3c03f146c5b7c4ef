/* The top of a cyclic transform. There the root's twiddle is 1, as is that of each left child below it. Those
 * of the first two stages are skipped, or of three where the root would have one. That is most of what there
 * is to save. */
#pragma once
#include "job.h"

#ifndef ARITHMETIC_SIGNED /* the others have room for these sums */
LANE_INLINE number number_settle(number x, const field *f)
{
    (void)f;
    return x;
}
#endif

/* With eight `rows`, the lower four get only the root's stage. */
LANE_INLINE void forward_cyclic_rows(const transform_job *j, size_t rows)
{
    const field f = field_of(j);
    const size_t stride = j->count / rows;
    for (size_t i = 0; i < stride; i++) {
        number v[4], *const top = j->work + i;
        UNROLLED
        for (size_t k = 0; k < 4; k++) {
            if (j->count > FAR)
                prefetch(j->in + (i + k * stride + COLUMNS) * LANES, sizeof(dword));
            v[k] = read_input(j->in, i + k * stride);
            if (rows == 8) {
                const number other = read_input(j->in, i + (k + 4) * stride);
                number_put(top + (k + 4) * stride, number_lift(number_sub(v[k], other), &f));
                v[k] = number_add(v[k], other);
            }
        }
        const number first = number_lift(v[0], &f), even = number_add(first, v[2]),
                     odd = number_add(v[1], v[3]);
        number_put(top, number_add(number_settle(even, &f), odd));
        number_put(top + stride, number_sub(even, odd));
        put_plain_2(top + 2 * stride, top + 3 * stride, number_sub(first, v[2]),
                    turned_difference(v[1], v[3], f.fixed + FIXED_QUARTER, &f));
    }
}

PASS forward_cyclic_root(const transform_job j, size_t rows)
{
    if (rows == 8)
        forward_cyclic_rows(&j, 8);
    else
        forward_cyclic_rows(&j, 4);
}

/* Every result has row 0 added to it once, so lifting that lifts them all. */
LANE_INLINE void inverse_cyclic_rows(const transform_job *j, size_t rows, size_t first, size_t columns)
{
    const field f = field_of(j);
    const size_t stride = j->count / rows;
    for (number *top = j->work + first; top < j->work + first + columns; top++) {
        const number v2 = number_get(top + 2 * stride), v3 = number_get(top + 3 * stride);
        const number lower = number_settle(number_add(v2, v3), &f),
                     right = turned_difference(v2, v3, f.fixed + FIXED_QUARTER, &f);
        const number v0 = number_lift(number_get(top), &f), v1 = number_get(top + stride);
        const number upper = number_settle(number_add(v0, v1), &f),
                     left = number_settle(number_sub(v0, v1), &f);
        const number v[4] = {number_add(upper, lower), number_add(left, right), number_sub(upper, lower),
                             number_sub(left, right)};
        UNROLLED
        for (size_t k = 0; k < 4; k++) {
            number *const own = top + k * stride, *const other = own + 4 * stride;
            if (rows == 8)
                put_plain_2(own, other, number_settle(v[k], &f), number_get(other));
            else
                number_put(own, v[k]);
        }
    }
}

PASS inverse_cyclic_columns(const transform_job j, size_t rows, size_t first, size_t columns)
{
    if (rows == 8)
        inverse_cyclic_rows(&j, 8, first, columns);
    else
        inverse_cyclic_rows(&j, 4, first, columns);
}
