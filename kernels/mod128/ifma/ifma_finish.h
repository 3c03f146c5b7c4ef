/* The loops that reduce the inverse's results and write them, with IFMA. They overlap as the forward one
 * does. */
#pragma once
#include "../transform/overlapped_finish.h"

PASS inverse_finish(const transform_job j, size_t start, size_t count)
{
    const field f = field_of(&j);
    const size_t end = start + count;
    dword ahead[4];
    start_four(ahead, j.work + start, &f);
    for (size_t at = start; at < end; at += 4) {
        UNROLLED
        for (size_t k = 0; k < 4; k++)
            write_output(j.out, at + k, fully_reduced(ahead[k], &f));
        if (at + 4 < end)
            start_four(ahead, j.work + at + 4, &f);
    }
}

/* The root alone. Each turn does one butterfly, starts to reduce the one before, and writes the one before
 * that. The first turns work on zeros, and the last on the last numbers again. */
PASS inverse_root_2(const transform_job j)
{
    const field f = field_of(&j);
    const size_t half = j.count / 2;
    number sum = {0}, turned = {0};
    dword upper = dword_all(0), lower = dword_all(0);
    for (size_t i = 0; i < half + 2; i++) {
        const size_t next = i < half ? i : half - 1;
        const number x = number_get(j.work + next), y = number_get(j.work + next + half);
        const number product = turned_difference(x, y, twiddle_at(j.tables->nodes, 1), &f);
        if (i >= 2) {
            write_output(j.out, i - 2, fully_reduced(upper, &f));
            write_output(j.out, i - 2 + half, fully_reduced(lower, &f));
        }
        upper = nearly_reduced(sum, &f);
        lower = nearly_reduced(turned, &f);
        sum = number_add(x, y);
        turned = product;
    }
}
