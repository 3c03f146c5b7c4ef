#include "pisa/harness/tasks/task_loops.h"
#include "pisa/runner/process.h"
#include "base/support/text.h"
#include "base/x86/state.h"
#include <dlfcn.h>
#include <math.h>

typedef void loop_function(size_t rounds, void *zeros);

/* A slice is short, so that some are undisturbed. */
static const double SLICE_NS = 4000;

/* Some cores throttle dense multiplies for their first tens of microseconds, so a loop's slices come in runs.
 */
enum { SLICES_IN_A_RUN = 5, FEWEST_PASSES = 2, SIZING_CALLS = 8, ZERO_BYTES = 1 << 16 };

/* Two readings of the clock that differ by more had a change of speed or a disturbance between them. */
static const double STEADY = 0.01;

typedef struct {
    loop_function *run;
    size_t rounds;
    double overhead; /* nanoseconds for a call with one round */
    double fastest;  /* nanoseconds for a round, in its fastest slice */
    double clock;    /* and for a round of the clock beside that slice */
} timed_loop;

static double time_rounds(const timed_loop *loop, size_t rounds, char *zeros)
{
    const double start = process_nanoseconds();
    loop->run(rounds, zeros + ZERO_BYTES / 2);
    return process_nanoseconds() - start;
}

static double time_a_round(const timed_loop *loop, char *zeros)
{
    return (time_rounds(loop, loop->rounds + 1, zeros) - loop->overhead) / (double)loop->rounds;
}

/* Wide instructions slow the clock on some cores, so it is read on both sides of each slice. */
static void time_slice(timed_loop *loop, timed_loop *clock, char *zeros)
{
    memset(zeros + ZERO_BYTES / 2, 0, 256);
    time_rounds(loop, loop->rounds / 2 + 1, zeros);
    loop->overhead = fmin(loop->overhead, time_rounds(loop, 1, zeros));
    const double before = time_a_round(clock, zeros), own = time_a_round(loop, zeros),
                 after = time_a_round(clock, zeros);
    if (own < loop->fastest && fabs(before - after) < STEADY * before) {
        loop->fastest = own;
        loop->clock = fmin(before, after);
    }
}

static timed_loop size_loop(void *library, unsigned number, char *zeros)
{
    loop_function *run = (loop_function *)dlsym(library, text_intern(LOOP_NAME "%u", number));
    timed_loop loop = {run, 8, HUGE_VAL, HUGE_VAL, 1};
    while (fmin(time_rounds(&loop, loop.rounds, zeros), time_rounds(&loop, loop.rounds, zeros)) < SLICE_NS)
        loop.rounds *= 2;
    for (int i = 0; i < SIZING_CALLS; i++)
        loop.overhead = fmin(loop.overhead, time_rounds(&loop, 1, zeros));
    return loop;
}

void task_loops(void)
{
    void *library = dlopen(g_array_index(request.subjects, subject_request, 0).library, RTLD_NOW);
    if (!library)
        process_refuse("%s", dlerror());
    char *zeros = process_map(ZERO_BYTES);
    const size_t count = request.loops.count;
    g_autofree timed_loop *loops = g_new0(timed_loop, count);
    x86_flush_denormals();
    process_enter(0, PHASE_RUN);
    timed_loop clock = size_loop(library, 0, zeros);
    for (unsigned i = 1; i < count; i++) {
        stage->loop = i;
        loops[i] = size_loop(library, i, zeros);
    }
    double clock_round = HUGE_VAL;
    const double deadline = process_nanoseconds() + request.timing.seconds * 1e9;
    for (unsigned pass = 0; pass < FEWEST_PASSES || process_nanoseconds() < deadline; pass++) {
        for (unsigned i = 1; i < count; i++) {
            stage->loop = i;
            for (int slice = 0; slice < SLICES_IN_A_RUN; slice++)
                time_slice(&loops[i], i + request.loops.by_width >= count ? &loops[1] : &clock, zeros);
        }
        clock_round = fmin(clock_round, time_a_round(&clock, zeros));
    }
    process_leave();
    g_array_append_val(answer.quiet, clock_round);
    for (unsigned i = 1; i < count; i++)
        g_array_append_val(answer.quiet, (double){fmin(loops[i].fastest / loops[i].clock, LOOP_UNTIMED)});
}
