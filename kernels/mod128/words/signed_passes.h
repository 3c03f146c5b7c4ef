/* The passes over signed_words.h. A loop takes four numbers, one from each row of a part, through two stages
 * in registers. Between passes, numbers are within 6.5 forward, and within 3 back. */
#pragma once
#include "../transform/finish.h"

/* Keeps the compiler from holding in registers what it has just stored, only to spill it. */
#define FORGET_MEMORY __asm__ volatile("" ::: "memory")

/* Cooley and Tukey's: (x, y) becomes (x + wy, x - wy). */
LANE_INLINE void forward_2(number *x, number *y, const twiddle *w, const field *f)
{
    const number product = number_times(number_get(y), w, f);
    const number given = number_get(x);
    number_put(y, number_sub(given, product));
    number_put(x, number_add(given, product));
}

/* The stage of a node, then that of its children. Row 1 is added to once and then multiplied, so only row 0
 * needs settling. */
LANE_INLINE void forward_4(number *to, const number *from, size_t stride, const twiddle *own,
                           const twiddle *children, const field *f)
{
    number v[4] = {from[0], from[stride], from[2 * stride], from[3 * stride]};
    forward_2(&v[1], &v[3], own, f);
    v[0] = number_settle(v[0], f);
    forward_2(&v[0], &v[2], own, f);
    forward_2(&v[0], &v[1], children, f);
    to[0] = v[0];
    to[stride] = v[1];
    forward_2(&v[2], &v[3], children + 1, f);
    to[2 * stride] = v[2];
    to[3 * stride] = v[3];
}

/* Two stages on each part of `size` numbers of the subtree. */
PASS forward_pass(const transform_job j, subtree t, size_t size)
{
    const field f = field_of(&j);
    const twiddle *nodes = j.tables->nodes;
    const size_t stride = size / 4;
    size_t node = t.node * (t.count / size);
    for (number *part = j.work + t.start; part < j.work + t.start + t.count; part += size, node++)
        for (number *at = part; at < part + stride; at++)
            forward_4(at, at, stride, twiddle_at(nodes, node), twiddle_at(nodes, 2 * node), &f);
}

PASS forward_root_4(const transform_job j)
{
    const field f = field_of(&j);
    const twiddle *nodes = j.tables->nodes;
    const size_t stride = j.count / 4;
    for (size_t i = 0; i < stride; i++) {
        number v[4];
        UNROLLED
        for (size_t k = 0; k < 4; k++)
            v[k] = read_input(j.in, i + k * stride);
        forward_4(v, v, 1, twiddle_at(nodes, 1), twiddle_at(nodes, 2), &f);
        UNROLLED
        for (size_t k = 0; k < 4; k++)
            j.work[i + k * stride] = v[k];
    }
}

/* Its results are within 8. */
PASS forward_tails(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    const tail *w = tail_at(&j, t.start);
    for (number *v = j.work + t.start; v < j.work + t.start + t.count; v += 8, w++) {
        UNROLLED
        for (size_t i = 0; i < 2; i++) {
            forward_4(v + i, v + i, 2, &w->node[0], &w->node[1], &f);
            FORGET_MEMORY;
        }
        UNROLLED
        for (size_t i = 0; i < 4; i++)
            forward_2(v + 2 * i, v + 2 * i + 1, &w->node[3 + i], &f);
    }
}

/* Gentleman and Sande's: (x, y) becomes (x + y, w (x - y)). The sum of two products needs no settling. */
LANE_INLINE void inverse_2(number *x, number *y, bool settles, const twiddle *w, const field *f)
{
    const number a = number_get(x), b = number_get(y), sum = number_add(a, b);
    number_put(x, settles ? number_settle(sum, f) : sum);
    number_put(y, number_times(number_sub(a, b), w, f));
}

/* The stage of a node's children, then its own. `of_sums` is false if all four rows are within 1.5. */
LANE_INLINE void inverse_4(number *at, size_t stride, bool of_sums, const twiddle *own,
                           const twiddle *children, const field *f)
{
    number v[4] = {at[0], at[stride]};
    inverse_2(&v[0], &v[1], of_sums, children, f);
    v[2] = at[2 * stride];
    v[3] = at[3 * stride];
    inverse_2(&v[2], &v[3], of_sums, children + 1, f);
    inverse_2(&v[0], &v[2], true, own, f);
    at[0] = v[0];
    at[2 * stride] = v[2];
    inverse_2(&v[1], &v[3], false, own, f);
    at[stride] = v[1];
    at[3 * stride] = v[3];
}

PASS inverse_tails(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    const tail *w = tail_at(&j, t.start);
    for (size_t at = t.start; at < t.start + t.count; at += 8, w++) {
        UNROLLED
        for (size_t i = 0; i < 8; i += 2) {
            number x = read_input(j.in, at + i), y = read_input(j.in, at + i + 1);
            inverse_2(&x, &y, false, &w->node[3 + i / 2], &f);
            j.work[at + i] = x;
            j.work[at + i + 1] = y;
        }
    }
    w = tail_at(&j, t.start);
    for (number *v = j.work + t.start; v < j.work + t.start + t.count; v += 8, w++) {
        inverse_4(v, 2, true, &w->node[0], &w->node[1], &f);
        FORGET_MEMORY;
        inverse_4(v + 1, 2, false, &w->node[0], &w->node[1], &f);
    }
}

/* The pass before left sums in the first half of the columns, and products in the second. */
PASS inverse_pass(const transform_job j, subtree t, size_t size)
{
    const field f = field_of(&j);
    const twiddle *nodes = j.tables->nodes;
    const size_t stride = size / 4;
    size_t node = t.node * (t.count / size);
    for (number *part = j.work + t.start; part < j.work + t.start + t.count; part += size, node++) {
        for (number *at = part; at < part + stride / 2; at++)
            inverse_4(at, stride, true, twiddle_at(nodes, node), twiddle_at(nodes, 2 * node), &f);
        for (number *at = part + stride / 2; at < part + stride; at++)
            inverse_4(at, stride, false, twiddle_at(nodes, node), twiddle_at(nodes, 2 * node), &f);
    }
}

/* What the inverse's last loops need to divide by n. */
LANE_INLINE divisor divisor_of(const transform_job *j)
{
    const unsigned log_n = (unsigned)__builtin_ctzl(j->count);
    return (divisor){log_n, j->count - 1, dword_all(j->ring->barrett.q >> log_n)};
}

PASS inverse_finish(const transform_job j, size_t start, size_t count)
{
    const field f = field_of(&j);
    const divisor n = divisor_of(&j);
    for (size_t at = start; at < start + count; at++)
        write_output(j.out, at, divided_finish(j.work[at], &n, &f));
}

/* In both roots, the second half is divided by its twiddle. */
PASS inverse_root_2(const transform_job j)
{
    const field f = field_of(&j);
    const divisor n = divisor_of(&j);
    const size_t half = j.count / 2;
    for (size_t i = 0; i < half; i++) {
        number x = j.work[i], y = j.work[i + half];
        inverse_2(&x, &y, false, twiddle_at(f.fixed, FIXED_SCALED_ROOT), &f);
        write_output(j.out, i, divided_finish(x, &n, &f));
        write_output(j.out, i + half, product_finish(y, &f));
    }
}

PASS inverse_root_4(const transform_job j)
{
    const field f = field_of(&j);
    const size_t stride = j.count / 4;
    for (number *at = j.work; at < j.work + stride / 2; at++)
        inverse_4(at, stride, true, twiddle_at(f.fixed, FIXED_SCALED_ROOT), twiddle_at(j.tables->nodes, 2),
                  &f);
    for (number *at = j.work + stride / 2; at < j.work + stride; at++)
        inverse_4(at, stride, false, twiddle_at(f.fixed, FIXED_SCALED_ROOT), twiddle_at(j.tables->nodes, 2),
                  &f);
    inverse_finish(j, 0, j.count / 2);
    for (size_t i = j.count / 2; i < j.count; i++)
        write_output(j.out, i, product_finish(j.work[i], &f));
}
