#include "pisa/harness/tasks/tasks.h"
#include "pisa/harness/arrays/inputs.h"
#include "pisa/harness/arrays/pool.h"
#include "pisa/runner/process.h"
#include "pisa/harness/tasks/stored_state.h"
#include "pisa/harness/tasks/stream.h"
#include "pisa/harness/tape.h"
#include "pisa/harness/tasks/turns.h"
#include "base/x86/host/cpu.h"
#include <math.h>

enum { MIN_PASSES = 2, EMPTY_READINGS = 32 };

/* What one subject may spend on preparing, in a pass over the sets. */
static const double PREPARING_NS = 10e6;

/* What one subject may keep of its prepared states. */
static const size_t STORED_BYTES = (size_t)64 << 20;

/* Patching cost the next call some 4 µs on an Emerald Rapids, for 3 KiB of code. */
static const double HIDES_PATCHING_NS = 200e3;

typedef struct {
    arena start;           /* set 0, as the subject prepared it */
    stored_state **stored; /* by set; NULL unless those stand in for `prepare` */
    GBytes **recordings;   /* by set; NULL unless it replays */
    double *least;         /* by set: the nanoseconds of its quickest call */
    double clock_ns;       /* what reading the clock adds */
    bool long_call;
} timer;

static struct {
    feed_kind kind;
    unsigned sets;
    unsigned first_timed; /* up to two sets before it only warm up */
    arena source, arrays;
    timer *timers;
} feed;

static void prepare_set(subject *s, unsigned set)
{
    inputs_fill_set(&feed.source, set);
    subject_prepare(s, &feed.arrays, &feed.source);
}

static void load_set(subject *s, unsigned set)
{
    const timer *t = &feed.timers[s->index];
    const arena *start = &t->start;
    if (t->stored) {
        state_restore(t->stored[set], s, &feed.arrays);
        return;
    }
    if (feed.kind == FEED_PREPARED) {
        subject_release(s);
        prepare_set(s, set);
        return;
    }
    const arena inputs = set ? pool_set(set) : *start;
    arena_copy_inputs(&feed.arrays, &inputs);
    arena_copy_outputs(&feed.arrays, start);
}

static void touch(const void *memory, size_t bytes)
{
    for (size_t at = 0; at < bytes; at += CACHE_LINE)
        (void)((const volatile char *)memory)[at];
}

/* What they were copied from has passed through the caches too. This puts them back in front of that. */
static void touch_arrays(const subject *s)
{
    const arena_shape *shape = &feed.arrays.shape;
    for (int i = 0; i < shape->inputs + shape->outputs; i++)
        touch(feed.arrays.array[i], shape->words * sizeof(uint64_t));
    if (s->library.tape)
        touch(s->library.tape, (size_t)(s->library.tape_end - s->library.tape));
    x86_finish_stores();
}

static double time_call(subject *s, unsigned set)
{
    const timer *t = &feed.timers[s->index];
    load_set(s, set);
    if (t->recordings)
        tape_load(s, t->recordings[set]);
    subject_get_ready(s);
    touch_arrays(s);
    return subject_go(s, 1) - t->clock_ns;
}

/* Leaves the subject prepared with set 0. Gives the nanoseconds that preparing it again takes. */
static double set_up(subject *s)
{
    timer *t = &feed.timers[s->index];
    const uint64_t emulations = library_emulations();
    prepare_set(s, 0);
    const double start = process_nanoseconds();
    if (feed.kind == FEED_PREPARED) {
        subject_release(s);
        prepare_set(s, 0);
        s->plain_upkeep = library_emulations() == emulations;
    }
    const double preparing = process_nanoseconds() - start;
    t->start = arena_new(feed.arrays.shape, GUARD_BEFORE);
    arena_copy(&t->start, &feed.arrays);
    t->clock_ns = HUGE_VAL;
    for (int i = 0; i < EMPTY_READINGS; i++)
        t->clock_ns = fmin(t->clock_ns, subject_run(s, 0));
    return preparing;
}

/* Inputs that hold pointers, or that builds lay out differently, are not those of the pool. */
static bool pool_suits(subject *all)
{
    const arena first = pool_set(0);
    EACH_SUBJECT (s, all)
        if (!arena_same_inputs(&first, &feed.timers[s->index].start))
            return false;
    return true;
}

static void set_up_all(subject *all)
{
    double preparing = 0;
    EACH_SUBJECT (s, all)
        preparing = fmax(preparing, set_up(s));
    if (feed.sets > 1 && feed.kind == FEED_PREPARED)
        feed.sets = (unsigned)CLAMP(PREPARING_NS / preparing, 2, feed.sets);
}

static void choose_sets(subject *all)
{
    feed.kind = request.feed.kind;
    feed.sets = request.feed.sets;
    set_up_all(all);
    if (feed.kind == FEED_RESTORED && feed.sets > 1) {
        const unsigned pooled = pool_open(feed.arrays.shape);
        if (pooled > 1 && pool_suits(all)) {
            feed.sets = pooled;
        } else {
            EACH_SUBJECT (s, all)
                subject_release(s);
            feed.kind = FEED_PREPARED;
            set_up_all(all);
        }
    }
    feed.first_timed = MIN(2, feed.sets - 1);
}

static void record_sets(subject *s, timer *t)
{
    load_set(s, 0);
    tape_run_without(s);
    t->recordings = g_new(GBytes *, feed.sets);
    for (unsigned set = 0; set < feed.sets; set++) {
        load_set(s, set);
        t->recordings[set] = tape_record(s);
    }
}

static void store_sets(subject *s, timer *t)
{
    g_autofree stored_state **stored = g_new(stored_state *, feed.sets);
    for (unsigned set = 0; set < feed.sets; set++) {
        load_set(s, set);
        if (!(stored[set] = state_store(s, &feed.arrays, STORED_BYTES / feed.sets)))
            return;
    }
    t->stored = g_steal_pointer(&stored);
}

/* Gives the nanoseconds of one call. */
static double warm_up(subject *s)
{
    timer *t = &feed.timers[s->index];
    const bool patches = feed.kind == FEED_PREPARED && !s->plain_upkeep;
    if (patches)
        store_sets(s, t);
    if (s->replays)
        record_sets(s, t);
    t->least = g_new(double, feed.sets);
    for (unsigned set = 0; set < feed.sets; set++)
        t->least[set] = HUGE_VAL;
    double one_call = time_call(s, 0);
    t->long_call = one_call > LONG_CALL_NS;
    if (!t->long_call)
        one_call = time_call(s, 0);
    if (patches && !t->stored && one_call < HIDES_PATCHING_NS)
        process_refuse("its `prepare` must run before each call and uses a proposed instruction, which would "
                       "slow so short a call. Use plain code in `prepare`; or keep its state in a few static "
                       "variables, with no `release`; or give a call %.0f µs of work.",
                       HIDES_PATCHING_NS / 1e3);
    return one_call;
}

static void fill_turn(subject *s, G_GNUC_UNUSED void *context)
{
    for (unsigned set = MAX(feed.first_timed, 1); set-- > 0;)
        time_call(s, set);
}

static void take_turn(subject *s, unsigned from, unsigned to)
{
    timer *t = &feed.timers[s->index];
    if (!t->long_call) {
        turns_settle(s, fill_turn, NULL);
        time_call(s, 0);
    }
    for (unsigned set = from; set < to; set++)
        t->least[set] = fmin(t->least[set], time_call(s, set));
}

static void run_pass(subject *all, unsigned sets_a_turn, size_t *round)
{
    for (unsigned from = feed.first_timed; from < feed.sets; from += sets_a_turn) {
        for (size_t turn = 0; turn < request.subjects->len; turn++)
            take_turn(&all[turns_whose(*round, turn)], from, MIN(from + sets_a_turn, feed.sets));
        process_end_round((*round)++);
    }
}

/* Sets differ in their work, so every one counts, each with its least disturbed call. */
static void report(subject *s)
{
    double total = 0;
    for (unsigned set = feed.first_timed; set < feed.sets; set++)
        total += feed.timers[s->index].least[set];
    const double quiet = fmax(1, total / (feed.sets - feed.first_timed)) / (double)subject_units(s);
    g_array_append_val(answer.quiet, quiet);
}

static void report_sets(const subject *s)
{
    for (unsigned set = feed.first_timed; set < feed.sets; set++) {
        const double time = fmax(1, feed.timers[s->index].least[set]);
        g_array_append_val(answer.by_set, time);
    }
}

void time_fed(subject *all)
{
    const arena_shape shape = subjects_shape(all);
    feed.source = arena_new(shape, GUARD_BEFORE);
    feed.arrays = arena_new(shape, STAGGERED);
    feed.timers = g_new0(timer, request.subjects->len);
    choose_sets(all);
    double slowest = 1;
    EACH_SUBJECT (s, all)
        slowest = fmax(slowest, warm_up(s));
    if (slowest < LONG_CALL_NS)
        turns_find_clocks(all, fill_turn, NULL);

    /* Too few sets would be learnt if they came round again. */
    const bool repeats = 2 * feed.sets >= request.feed.sets;
    const double deadline = process_nanoseconds() + request.timing.seconds * 1e9;
    size_t round = 0, passes = 0;
    do
        run_pass(all, (unsigned)fmax(1, (request.timing.long_turns ? SETTLING_NS : TURN_NS) / slowest),
                 &round);
    while (repeats && (++passes < MIN_PASSES || process_nanoseconds() < deadline));
    answer.stream_ns = stream_time(&feed.arrays);
    EACH_SUBJECT (s, all) {
        report(s);
        if (!repeats)
            report_sets(s);
        subject_release(s);
    }
}
