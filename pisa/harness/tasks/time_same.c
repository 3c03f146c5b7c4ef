#include "pisa/harness/tasks/tasks.h"
#include "pisa/harness/arrays/inputs.h"
#include "pisa/runner/process.h"
#include "pisa/harness/tasks/stream.h"
#include "pisa/harness/tape.h"
#include "pisa/harness/tasks/turns.h"
#include "base/support/stats.h"
#include <math.h>

enum { MIN_ROUNDS = 2, MAX_ROUNDS = 4096 };
static const double QUIET_SLICE = 0.02;

typedef struct {
    arena start; /* as the subject prepared them */
    size_t calls;
    double slices[MAX_ROUNDS]; /* nanoseconds a call */
    bool long_call;
} timer;

static void size_slices(subject *s, timer *t, double one_call)
{
    t->long_call = one_call > LONG_CALL_NS;
    t->calls = 1;
    if (t->long_call)
        return;
    double taken = one_call;
    while (taken < TURN_NS / 2) {
        t->calls *= 2;
        taken = subject_run(s, t->calls);
    }
    t->calls = MAX(1, (size_t)((double)t->calls * TURN_NS / taken));
    const size_t period = MAX(1, request.feed.period);
    t->calls = (t->calls + period - 1) / period * period;
}

/* Prepares the subject and sizes its slices. True if its arrays must be put back before each slice, so that
 * no build runs on what another left there. */
static bool set_up(subject *s, timer *timers, const arena *source, arena *arrays, arena *spare)
{
    timer *t = &timers[s->index];
    subject_prepare(s, arrays, source);
    t->start = timers[0].start;
    const bool like_the_first =
        s->index > 0 && arena_same_inputs(&t->start, arrays) && arena_same_outputs(&t->start, arrays);
    if (!like_the_first) {
        t->start = arena_new(arrays->shape, GUARD_BEFORE);
        arena_copy(&t->start, arrays);
    }
    if (s->replays) {
        tape_run_without(s);
        tape_record_and_load(s);
    }
    subject_run(s, 1); /* it may set something up */
    arena_copy_outputs(spare, arrays);
    const double one_call = subject_run(s, 1);
    const bool accumulates = !arena_same_outputs(spare, arrays);
    size_slices(s, t, one_call);
    return accumulates || (s->index > 0 && !like_the_first) || !arena_same_inputs(&t->start, arrays);
}

typedef struct {
    timer *timers;
    arena *arrays;
    bool restore;
} bench;

static void warm_up(subject *s, void *context)
{
    const bench *b = context;
    const timer *t = &b->timers[s->index];
    if (b->restore)
        arena_copy(b->arrays, &t->start);
    if (!t->long_call)
        subject_run(s, 1 + t->calls / 8);
}

/* Gives the nanoseconds of a call in its quickest slice. */
static double take_turn(subject *s, bench *b)
{
    const timer *t = &b->timers[s->index];
    if (!t->long_call)
        turns_settle(s, warm_up, b);
    double least = HUGE_VAL;
    for (unsigned slice = 0; slice < (t->long_call ? 1 : turns_slices()); slice++) {
        warm_up(s, b);
        least = fmin(least, subject_run(s, t->calls) / (double)t->calls);
    }
    return least;
}

void time_same(subject *all)
{
    const arena_shape shape = subjects_shape(all);
    const size_t count = request.subjects->len;
    arena source = arena_new(shape, GUARD_BEFORE), spare = arena_new(shape, GUARD_BEFORE);
    arena arrays = arena_new(shape, STAGGERED);
    timer *timers = process_map(count * sizeof *timers);
    inputs_fill(&source, 0);
    bench b = {timers, &arrays};
    bool long_calls = false;
    EACH_SUBJECT (s, all) {
        b.restore |= set_up(s, timers, &source, &arrays, &spare);
        long_calls |= timers[s->index].long_call;
    }
    if (!long_calls)
        turns_find_clocks(all, warm_up, &b);

    size_t rounds = 0;
    const double deadline = process_nanoseconds() + request.timing.seconds * 1e9;
    for (; rounds < MAX_ROUNDS && (rounds < MIN_ROUNDS || process_nanoseconds() < deadline); rounds++) {
        for (size_t turn = 0; turn < count; turn++) {
            const size_t i = turns_whose(rounds, turn);
            timers[i].slices[rounds] = take_turn(&all[i], &b);
        }
        process_end_round(rounds);
    }
    answer.stream_ns = stream_time(&arrays);
    EACH_SUBJECT (s, all) {
        const double quiet =
            stats_quantile(timers[s->index].slices, rounds, QUIET_SLICE) / (double)subject_units(s);
        g_array_append_val(answer.quiet, quiet);
        subject_release(s);
    }
}
