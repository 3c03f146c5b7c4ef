/* Butterflies in doubles, two at a time. double_numbers.h says when their results must be made small. */
#pragma once
#include "../transform/eight_point.h"

/* A stage's two butterflies in a column: the rows that each pairs, and their twiddles. */
typedef struct {
    number *x[2], *y[2];
    const twiddle *w[2];
} pair;

LANE_INLINE pair parents_of(number *top, size_t stride, const twiddle *nodes, size_t node)
{
    const twiddle *w = twiddle_at(nodes, node);
    return (pair){{top, top + stride}, {top + 2 * stride, top + 3 * stride}, {w, w}};
}

LANE_INLINE pair children_of(number *top, size_t stride, const twiddle *nodes, size_t node)
{
    const twiddle *w = twiddle_at(nodes, 2 * node);
    return (pair){{top, top + 2 * stride}, {top + stride, top + 3 * stride}, {w, w + 1}};
}

/* AVX-512 has the registers to work on both at once. */
enum { TOGETHER = LANES == 8 ? 2 : 1 };

LANE_INLINE void pair_times(number y[TOGETHER], const pair *p, int first, const field *f)
{
    if (TOGETHER == 1)
        *y = number_times(*y, p->w[first], f);
    else
        numbers_times(y, p->w, TOGETHER, f);
}

LANE_INLINE void forward_pair(pair p, bool carries, const field *f)
{
    UNROLLED
    for (int first = 0; first < 2; first += TOGETHER) {
        number products[TOGETHER];
        UNROLLED
        for (int e = 0; e < TOGETHER; e++)
            products[e] = number_get(p.y[first + e]);
        pair_times(products, &p, first, f);
        UNROLLED
        for (int e = 0; e < TOGETHER; e++) {
            const number x = number_get(p.x[first + e]);
            const number sum = number_add(x, products[e]), difference = number_sub(x, products[e]);
            number_put(p.y[first + e], carries ? carried(difference, 1) : difference);
            number_put(p.x[first + e], carries ? carried(sum, 1) : sum);
        }
    }
}

/* With `shrinks`, for the parents, it leaves weights under 7.6. All rows but the first have been multiplied
 * in this stage or the one before, so only their middle limbs can be large. */
LANE_INLINE void inverse_pair(pair p, bool shrinks, const field *f)
{
    UNROLLED
    for (int first = 0; first < 2; first += TOGETHER) {
        number products[TOGETHER];
        UNROLLED
        for (int e = 0; e < TOGETHER; e++) {
            const number x = number_held(p.x[first + e]), y = number_held(p.y[first + e]),
                         sum = number_add(x, y);
            products[e] = number_sub(x, y);
            if (shrinks && first + e == 0)
                number_put(p.x[0], all_carried(less_quotient(sum, f)));
            else
                number_put(p.x[first + e], shrinks ? carried(sum, 1) : sum);
        }
        pair_times(products, &p, first, f);
        UNROLLED
        for (int e = 0; e < TOGETHER; e++)
            number_put(p.y[first + e], shrinks ? carried(products[e], 1) : products[e]);
    }
}
