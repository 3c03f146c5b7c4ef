/* The forward transform's last loop, for IFMA and MQX. A reduction is one long chain, so it starts those of
 * its next numbers before it ends its own. */
#pragma once
#include "job.h"

LANE_INLINE void start_four(dword started[4], const number v[4], const field *f)
{
    UNROLLED
    for (size_t k = 0; k < 4; k++)
        started[k] = nearly_reduced(number_get(v + k), f);
}

PASS forward_finish(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    const size_t end = t.start + t.count;
    dword ahead[4];
    start_four(ahead, j.work + t.start, &f);
    for (size_t at = t.start; at < end; at += 4) {
        dword done[4];
        UNROLLED
        for (size_t k = 0; k < 4; k++)
            done[k] = fully_reduced(ahead[k], &f);
        if (at + 4 < end)
            start_four(ahead, j.work + at + 4, &f);
        write_half_blocks(j.out, at, done);
    }
}
