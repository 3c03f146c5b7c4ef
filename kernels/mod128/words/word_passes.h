/* The passes over words.h: those of transform/columns.h, and tails that stay in registers. */
#pragma once
#include "../transform/columns.h"
#include "../transform/overlapped_finish.h"

LANE_INLINE void gather(number v[], const number *from, size_t stride, size_t count)
{
    UNROLLED
    for (size_t k = 0; k < count; k++)
        v[k] = from[k * stride];
}

LANE_INLINE void scatter(number *to, const number v[], size_t stride, size_t count)
{
    UNROLLED
    for (size_t k = 0; k < count; k++)
        to[k * stride] = v[k];
}

PASS forward_tails(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    for (size_t at = t.start; at < t.start + t.count; at += 8) {
        number v[8];
        gather(v, j.work + at, 1, 8);
        exchange_numbers(v, true);
        tail_forward(v, tail_at(&j, at), &f);
        scatter(j.work + at, v, 1, 8);
    }
}
