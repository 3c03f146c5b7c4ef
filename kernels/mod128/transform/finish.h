/* The forward transform's last loop, in scalar code and doubles. It reduces each number, and writes it in its
 * place. */
#pragma once
#include "job.h"

PASS forward_finish(const transform_job j, subtree t)
{
    const field f = field_of(&j);
    for (size_t at = t.start; at < t.start + t.count; at += 4) {
        dword done[4];
        UNROLLED
        for (size_t k = 0; k < 4; k++)
            done[k] = number_finish(number_get(j.work + at + k), &f);
        write_half_blocks(j.out, at, done);
    }
}
