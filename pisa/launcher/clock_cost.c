#include "pisa/launcher/clock_cost.h"
#include "base/support/stats.h"
#include "base/x86/emit/clock.h"
#include "pisa/runner/process.h"
#include <math.h>

enum { BATCHES = 32 };
static const int CALLS = 500;

/* Of one call, with the chain's own time still in it. */
static clock_cost time_batch(void (*chain)(void), thread_link *link)
{
    const uint64_t start = x86_ticks();
    link->clock = (function_clock){0};
    for (int i = 0; i < CALLS; i++)
        chain();
    return (clock_cost){(double)link->clock.ticks / CALLS, (double)(x86_ticks() - start) / CALLS};
}

/* An empty function would not do, since a call and its return overlap any work. So this takes the time of a
 * chain of no length, from two that have some. */
clock_cost clock_cost_of_a_call(void)
{
    static clock_cost known;
    static thread_link link;
    if (link.self)
        return known;
    thread_link_enter(&link, NULL);
    double within[BATCHES], whole[BATCHES];
    for (int i = 0; i < BATCHES; i++) {
        const clock_cost once = time_batch(x86_timed_chain_16, &link),
                         twice = time_batch(x86_timed_chain_32, &link);
        within[i] = 2 * once.within - twice.within;
        whole[i] = 2 * once.whole - twice.whole;
    }
    known = (clock_cost){fmax(0, stats_quantile(within, BATCHES, 0.5)),
                         fmax(0, stats_quantile(whole, BATCHES, 0.5))};
    return known;
}

double clock_ticks_in_a_nanosecond(void)
{
    static uint64_t first_tick;
    static double first_ns;
    const double now = process_nanoseconds();
    const uint64_t tick = x86_ticks();
    if (first_tick)
        return (double)(tick - first_tick) / (now - first_ns);
    first_tick = tick;
    first_ns = now;
    return NAN;
}
