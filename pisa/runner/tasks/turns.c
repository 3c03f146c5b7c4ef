#include "pisa/runner/tasks/turns.h"
#include "pisa/runner/process.h"
#include "base/x86/host/cpu.h"
#include <math.h>

enum { ROUNDS_BETWEEN_CLOCKS = 4, SLICES_IN_A_LONG_TURN = 8, CLOCK_READINGS = 6 };

size_t turns_whose(size_t round, size_t turn)
{
    return (turn + round) % request.subjects->len;
}

static double read_clock(void)
{
    const double start = process_nanoseconds(), cycles = cpu_spend_cycles();
    return cycles / (process_nanoseconds() - start);
}

static double read_width(void)
{
    const double start = process_nanoseconds(), rounds = cpu_fill_width();
    return (process_nanoseconds() - start) / rounds;
}

void turns_end_round(size_t round)
{
    if (round % ROUNDS_BETWEEN_CLOCKS != 0)
        return;
    answer.ghz = fmax(answer.ghz, read_clock());
    answer.width_ns = fmin(round > 0 ? answer.width_ns : HUGE_VAL, read_width());
}

static void settle(subject *s, turn_filler *fill, void *context)
{
    const double deadline = process_nanoseconds() + SETTLING_NS;
    while (process_nanoseconds() < deadline)
        fill(s, context);
}

void turns_settle(subject *s, turn_filler *fill, void *context)
{
    if (request.long_turns)
        settle(s, fill, context);
}

unsigned turns_slices(void)
{
    return request.long_turns ? SLICES_IN_A_LONG_TURN : 1;
}

void turns_find_clocks(subject *all, turn_filler *fill, void *context)
{
    if (!request.finds_clocks)
        return;
    EACH_SUBJECT (s, all) {
        settle(s, fill, context);
        double fastest = 0;
        for (int reading = 0; reading < CLOCK_READINGS; reading++)
            fastest = fmax(fastest, read_clock());
        g_array_append_val(answer.clocks, fastest);
    }
}
