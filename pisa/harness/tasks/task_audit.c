#include "pisa/harness/tasks/tasks.h"
#include "pisa/harness/arrays/compare.h"
#include "pisa/harness/arrays/inputs.h"
#include "pisa/harness/following.h"
#include "pisa/runner/process.h"
#include "pisa/runner/findings.h"
#include "pisa/runtime/runtime.h"
#include "pisa/runtime/shadow.h"
#include "pisa/runtime/taint.h"
#include "pisa/harness/tasks/rare_work.h"

enum { EDGE_ELEMENTS = 4096, MAX_EDGE_ROUNDS = 16, MAX_CALLS_IN_A_ROW = 32 };
static const double PATIENCE_NS = 0.25e9;

typedef struct {
    subject *traced;
    subject *emulation; /* NULL where blocks are only counted */
    arena source, arrays, expected;
    bool on_edges; /* the inputs are none that get timed */
} auditor;

static auditor auditor_new(subject *all, subject *traced, subject *emulation)
{
    const arena_shape shape = subjects_shape(all);
    following_start();
    return (auditor){traced, emulation, arena_new(shape, STAGGERED), arena_new(shape, GUARD_AFTER),
                     arena_new(shape, STAGGERED)};
}

static bool going_well(void)
{
    return answer.mismatches->len == 0 && !board->unseen_thread;
}

static block_path follow(const auditor *a)
{
    board->orders.on_timed_inputs = !a->on_edges;
    taint_start_call();
    const block_path taken = following_call(a->traced);
    taint_end_call();
    return taken;
}

/* Runs once on what is in `source`, and gives its path. */
static block_path run_round(auditor *a)
{
    if (a->emulation) {
        subject_prepare(a->emulation, &a->arrays, &a->source);
        subject_run(a->emulation, 1);
        arena_copy_outputs(&a->expected, &a->arrays);
        subject_release(a->emulation);
    }
    shadow_clear();
    subject_prepare(a->traced, &a->arrays, &a->source);
    arena_copy_inputs(&a->expected, &a->arrays);
    const block_path first = follow(a);
    answer.path.changes_inputs |= !arena_same_inputs(&a->expected, &a->arrays);
    if (a->emulation)
        subjects_agree(a->emulation, &a->expected, a->traced, &a->arrays);
    subject_release(a->traced);
    return first;
}

static block_path run_set(auditor *a, unsigned set)
{
    inputs_fill_set(&a->source, set);
    a->on_edges = false;
    return run_round(a);
}

/* The very first call may set something up, so a path of its own is no sign. Gives the sets that were run. */
static unsigned compare_paths(auditor *a)
{
    const block_path first = run_set(a, 0);
    if (!going_well())
        return 1;
    const block_path second = run_set(a, 1);
    if (paths_equal(first, second) || !going_well())
        return 2;
    answer.path.varies = answer.path.follows_inputs = !paths_equal(second, run_set(a, 2));
    return 3;
}

static void start_row(auditor *a, subject *s)
{
    inputs_fill_set(&a->source, 0);
    subject_prepare(s, &a->arrays, &a->source);
    arena_copy_inputs(&a->expected, &a->arrays);
}

/* No timed call gets the inputs that another has changed, so no call here does. */
static void restore_inputs(auditor *a)
{
    arena_copy_inputs(&a->arrays, &a->expected);
}

static void run_row(auditor *a, subject *s, size_t calls)
{
    start_row(a, s);
    for (size_t i = 0; i < calls; i++) {
        restore_inputs(a);
        subject_run(s, 1);
    }
    subject_release(s);
}

/* Timed calls may follow each other with no state restored. Then a call must take the path of the one before,
 * and garbage that one leaves may steer a later one. So calls go on for as long as garbage spreads. */
static void run_calls_in_a_row(auditor *a)
{
    if (!going_well())
        return;
    shadow_clear();
    start_row(a, a->traced);
    const block_path first = follow(a);
    size_t calls = 1, before;
    do {
        before = shadow_unclean_words();
        restore_inputs(a);
        answer.path.varies |= !paths_equal(first, follow(a));
    } while (++calls <= request.trace.rare.period ||
             (calls < MAX_CALLS_IN_A_ROW && shadow_unclean_words() > before));
    subject_release(a->traced);
    answer.path.garbage_spreads = shadow_unclean_words() > before;
    if (answer.path.garbage_spreads)
        flow_note(shadow_load_anywhere(), ALL_MEMORY, NOT_IN_A_REGISTER, ROLE_DOUBT);
    if (a->emulation) /* so that any state of its own keeps step */
        run_row(a, a->emulation, calls);
}

/* The very first call is left out, since it may set something up. */
static unsigned find_period(void *of)
{
    auditor *a = of;
    rare_search of_state = rare_search_start();
    start_row(a, a->traced);
    follow(a);
    do
        restore_inputs(a);
    while (rare_search_add(&of_state, follow(a).steps));
    return rare_period(&of_state);
}

static void find_rare_work(auditor *a)
{
    if (!going_well())
        return;
    /* A kernel that uses up its state need not survive so many calls in a row. */
    const unsigned period = process_attempt(find_period, a);
    answer.path.rare.used_up = period == 0;
    answer.path.varies |= period == 0;
    answer.path.rare.period = period > 1 ? period : 0;
    if (answer.path.rare.period > 0)
        return;
    rare_search of_inputs = rare_search_start();
    for (unsigned set = 1; rare_search_add(&of_inputs, run_set(a, set).steps);)
        set++;
    answer.path.rare.sets = rare_sets(&of_inputs);
    answer.path.varies |= answer.path.rare.sets > 0;
}

void task_count(subject *s)
{
    auditor a = auditor_new(s, s, NULL);
    compare_paths(&a);
    run_calls_in_a_row(&a);
    find_rare_work(&a);
    findings_report(board);
}

static void run_edge_rounds(auditor *a)
{
    const size_t n = a->source.shape.n, planned = CLAMP(EDGE_ELEMENTS / n, 1, MAX_EDGE_ROUNDS);
    const double deadline = process_nanoseconds() + PATIENCE_NS;
    for (unsigned round = 1; round <= planned && going_well() && process_nanoseconds() < deadline; round++) {
        inputs_fill(&a->source, round);
        a->on_edges = true;
        run_round(a);
    }
}

/* Other sets will be timed too, and may reach other code. */
static void run_further_sets(auditor *a, unsigned set)
{
    const double deadline = process_nanoseconds() + PATIENCE_NS;
    for (uint64_t steps = 0; steps < UNLEARNABLE_STEPS && going_well() && process_nanoseconds() < deadline;)
        steps += run_set(a, set++).steps;
}

void task_audit(subject *all)
{
    auditor a = auditor_new(all, &all[1], &all[0]);
    a.traced->sites = SITES_TRUE;
    const unsigned sets = compare_paths(&a);
    run_calls_in_a_row(&a);
    run_edge_rounds(&a);
    if ((answer.path.follows_inputs || request.trace.rare.sets > 0) && a.source.shape.n < UNLEARNABLE_STEPS)
        run_further_sets(&a, sets);
    findings_report(board);
}
