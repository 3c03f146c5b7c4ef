#include "pisa/harness/tasks/turns.h"
#include "pisa/runner/process.h"

enum { SLICES_IN_A_LONG_TURN = 8 };

size_t turns_whose(size_t round, size_t turn)
{
    return (turn + round) % request.subjects->len;
}

static void settle(subject *s, turn_filler *fill, void *context)
{
    const double deadline = process_nanoseconds() + SETTLING_NS;
    while (process_nanoseconds() < deadline)
        fill(s, context);
}

void turns_settle(subject *s, turn_filler *fill, void *context)
{
    if (request.timing.long_turns)
        settle(s, fill, context);
}

unsigned turns_slices(void)
{
    return request.timing.long_turns ? SLICES_IN_A_LONG_TURN : 1;
}

void turns_find_clocks(subject *all, turn_filler *fill, void *context)
{
    if (!request.timing.finds_clocks)
        return;
    EACH_SUBJECT (s, all) {
        settle(s, fill, context);
        const double fastest = process_best_clock();
        g_array_append_val(answer.clocks, fastest);
    }
}
