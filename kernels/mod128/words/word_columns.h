/* What transform/columns.h must do besides, on two words. */
#pragma once
#include "../transform/job.h"

/* Settles row 0 of column `at`. Row 1 is added to once and then multiplied, so it needs no settling if the
 * pass before left it room for a stage. It comes from that pass's second quarter of the columns. */
LANE_INLINE number first_addend(number x, size_t at, size_t stride, const field *f)
{
    return settled(x, stride > BLOCK && at >= stride / 4 && at < stride / 2, f);
}

/* The tails' twiddles are twice as large as IFMA's, and a large transform cannot fetch them as fast as it
 * uses them. So each column of a subtree's last three passes fetches a share, and those of the last two a
 * share of the output. */
LANE_INLINE void fetch_for_tails(const transform_job *j, subtree t, size_t size, size_t columns_done)
{
    if (j->count <= FAR / 2 || size > 64 * BLOCK)
        return;
    const size_t columns = t.count / 4, passes_done = size == 4 * BLOCK ? 2 : size == 16 * BLOCK;
    const size_t share = passes_done * columns + columns_done;
    prefetch((const char *)tail_at(j, t.start) + share * (sizeof(tail) / 6), sizeof(tail) / 6);
    if (passes_done > 0)
        prefetch(j->out + (t.start + 2 * (share - columns)) * LANES, 2 * sizeof(dword));
}
