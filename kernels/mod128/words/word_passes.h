/* The passes over words.h. Its chains of instructions are short, so each loop loads a few numbers, takes them
 * through all its stages in registers, and stores them. */
#pragma once
#include "../transform/finish.h"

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

/* Two stages: that of a node, and that of its children. */
LANE_INLINE void forward_4(number v[4], const twiddle *nodes, size_t node, const field *f)
{
    const twiddle *own = twiddle_at(nodes, node), *children = twiddle_at(nodes, 2 * node);
    forward_2(&v[1], &v[3], own, f);
    forward_2(&v[0], &v[2], own, f);
    forward_2(&v[0], &v[1], children, f);
    forward_2(&v[2], &v[3], children + 1, f);
}

PASS forward_root_4(const transform_job j)
{
    const field f = field_of(&j);
    const size_t stride = j.count / 4;
    for (size_t i = 0; i < stride; i++) {
        number v[4];
        UNROLLED
        for (size_t k = 0; k < 4; k++)
            v[k] = read_input(j.in, i + k * stride);
        v[0] = forward_enter(v[0], &f);
        v[1] = forward_enter(v[1], &f);
        forward_4(v, j.tables->nodes, 1, &f);
        scatter(j.work + i, v, stride, 4);
    }
}

/* Two stages on each part of `size` numbers of the subtree. Row 1 is added to once and then multiplied, so it
 * needs no settling if the pass before left it room for a stage. It comes from that pass's second quarter of
 * the columns. */
PASS forward_pass(const transform_job j, subtree t, size_t size)
{
    const field f = field_of(&j);
    const twiddle *nodes = j.tables->nodes;
    const size_t stride = size / 4;
    size_t node = t.node * (t.count / size);
    for (number *part = j.work + t.start; part < j.work + t.start + t.count; part += size, node++)
        for (size_t i = 0; i < stride; i++) {
            number v[4];
            gather(v, part + i, stride, 4);
            const bool feeds_row_1 = stride > BLOCK && i >= stride / 4 && i < stride / 2;
            v[0] = feeds_row_1 ? well_settled(v[0], &f) : settled(v[0], &f);
            forward_4(v, nodes, node, &f);
            scatter(part + i, v, stride, 4);
        }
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
