/* One timing process: the subjects take short turns on the same arrays, in rotating order. */
#include "pisa/runner/runner.h"
#include "support/stats.h"

enum { MIN_ROUNDS = 2, MAX_ROUNDS = 4096, CLOCK_STEPS = 2000 };
static const double SLICE_NS = 50e3;
static const double LONG_CALL_NS = 50e6; /* longer calls warm themselves up */
static const double QUIET_SLICE = 0.02;

typedef struct {
    const arena *start; /* as the subject prepared them */
    size_t calls;
    double slices[MAX_ROUNDS]; /* nanoseconds a call */
    bool long_call;
} timer;

/* A chain of dependent multiplies takes three cycles a link on the cores that pisa knows. */
static double measure_ghz(void)
{
    uint64_t x = 3;
    const double start = runner_now();
    for (int i = 0; i < CLOCK_STEPS; i++)
        __asm__ volatile(".rept 16\n\timul %0, %0\n\t.endr" : "+r"(x) : : "cc");
    return 3.0 * 16 * CLOCK_STEPS / (runner_now() - start);
}

/* Prepares the subject and sizes its slices. True if its arrays must be put back before each slice, so that
 * no build runs on what another left there. */
static bool set_up(subject *all, subject *s, timer *timers, const arena *source, arena *arrays, arena *spare)
{
    timer *t = &timers[s - all];
    arena_present(arrays, source, s);
    t->start = timers[0].start;
    if (s == all || !arena_same_inputs(t->start, arrays) || !arena_same_outputs(t->start, arrays)) {
        arena *copy = arena_new(all, source->n, GUARD_BEFORE);
        arena_copy_inputs(copy, arrays);
        arena_copy_outputs(copy, arrays);
        t->start = copy;
    }
    subject_run(s, 1); /* it may set something up */
    arena_copy_outputs(spare, arrays);
    double taken = subject_run(s, 1);
    const bool accumulates = !arena_same_outputs(spare, arrays);
    t->long_call = taken > LONG_CALL_NS || s->main;
    for (t->calls = 1; !t->long_call && taken < SLICE_NS / 2; taken = subject_run(s, t->calls))
        t->calls *= 2;
    t->calls = t->long_call ? 1 : MAX(1, (size_t)((double)t->calls * SLICE_NS / taken));
    return accumulates || t->start != timers[0].start || !arena_same_inputs(t->start, arrays);
}

json_t *task_time(const json_t *request, subject *all)
{
    const size_t n = (size_t)get_integer(request, "size"), count = json_array_size(get(request, "subjects"));
    arena *source = arena_new(all, n, GUARD_BEFORE), *arrays = arena_new(all, n, STAGGERED);
    arena *spare = arena_new(all, n, GUARD_BEFORE);
    timer *timers = runner_map(count * sizeof *timers);
    inputs_fill(source, request, 0);
    bool restore = false;
    EACH_SUBJECT (s, all)
        restore |= set_up(all, s, timers, source, arrays, spare);

    double ghz = 0;
    size_t rounds = 0;
    const double deadline = runner_now() + get_number(request, "seconds") * 1e9;
    for (; rounds < MAX_ROUNDS && (rounds < MIN_ROUNDS || runner_now() < deadline); rounds++) {
        for (size_t turn = 0; turn < count; turn++) {
            const size_t i = (turn + rounds) % count;
            timer *t = &timers[i];
            if (restore) {
                arena_copy_inputs(arrays, t->start);
                arena_copy_outputs(arrays, t->start);
            }
            if (!t->long_call)
                subject_run(&all[i], 1 + t->calls / 8);
            t->slices[rounds] = subject_run(&all[i], t->calls) / (double)t->calls;
        }
        const double now_ghz = rounds % 4 == 0 ? measure_ghz() : 0;
        ghz = MAX(ghz, now_ghz);
    }

    json_t *answer = json_object();
    put_number(answer, "ghz", ghz);
    EACH_SUBJECT (s, all) {
        const double units = (double)(s->kernel.work ? s->kernel.work(n) : n);
        push(answer, "quiet",
             new_number(stats_quantile(timers[s - all].slices, rounds, QUIET_SLICE) / units));
        subject_release(s);
    }
    return answer;
}
