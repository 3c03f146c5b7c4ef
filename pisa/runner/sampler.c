#include "pisa/runner/sampler.h"
#include "pisa/runner/process.h"
#include <signal.h>

enum { ENOUGH_SAMPLES = 2000, FEW_SAMPLES = 100, MICROSECONDS_APART = 50 };
static const double PATIENCE_NS = 0.6e9, MORE_FOR_FEW_NS = 1e9;

static GThread *thread;
static int stopping, taken;
static double deadline;

static bool is_timing(const volatile shared_board *b, const volatile lane *each)
{
    const bool in_a_run = !b->orders.whole_program || (b->run.first_tick && !b->run.last_tick);
    return b->orders.running && in_a_run &&
           (!b->orders.times_functions || each->link.clock.depth > 0 || b->lanes[0].link.clock.depth > 0);
}

static void *sample(void *watched)
{
    const volatile shared_board *b = watched;
    for (; !g_atomic_int_get(&stopping); g_usleep(MICROSECONDS_APART))
        for (unsigned i = 0; i < CLAMP(b->lanes_started, 1, LIMIT_THREADS); i++) {
            const uint32_t function = b->lanes[i].link.function;
            if (function != IN_NO_FUNCTION && function < answer.counts->len && is_timing(b, &b->lanes[i])) {
                g_array_index(answer.counts, uint64_t, function)++;
                g_atomic_int_inc(&taken);
            }
        }
    return NULL;
}

/* The runner's signals are for its first thread. */
void sampler_start(const shared_board *watched)
{
    sigset_t all, before;
    sigfillset(&all);
    g_array_set_size(answer.counts, request.trace.functions);
    deadline = process_nanoseconds() + PATIENCE_NS;
    pthread_sigmask(SIG_SETMASK, &all, &before);
    thread = g_thread_try_new("sampler", sample, (void *)watched, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

bool sampler_is_content(void)
{
    const int count = g_atomic_int_get(&taken);
    return !thread || count >= ENOUGH_SAMPLES ||
           process_nanoseconds() > deadline + (count < FEW_SAMPLES ? MORE_FOR_FEW_NS : 0);
}

void sampler_stop(void)
{
    g_atomic_int_set(&stopping, 1);
    if (thread)
        g_thread_join(thread);
}
