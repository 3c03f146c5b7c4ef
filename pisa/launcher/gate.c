#include "base/support/text.h"
#include "pisa/launcher/tasks.h"
#include "pisa/runner/process.h"
#include <math.h>
#include <sys/wait.h>

/* Each build's quickest run counts. While those differ, more are made: up to this many, or for this long. */
enum { MOST_ROUNDS = 40, LEAST_ROUNDS_TO_DIFFER = 5 };
static const double PATIENCE_NS = 20e9;

/* Two processes of one program differ by this share, and the start of each of their threads by this much. */
static const double NOISE = 0.04, NOISE_OF_A_START_NS = 0.5e6;

G_GNUC_NORETURN static void refuse_unlike(const char *how)
{
    answer.unlike_native = true;
    process_refuse("%s", how);
}

/* If the native build disagrees with itself, then that is what the answer says. */
static bool outputs_agree(launch *native, const launch *baseline)
{
    mismatch how = {0};
    if (WIFSIGNALED(baseline->last.status))
        refuse_unlike(text_intern("it is killed by signal %d (%s), and the native build is not",
                                  WTERMSIG(baseline->last.status),
                                  g_strsignal(WTERMSIG(baseline->last.status))));
    if (!program_mismatch(&native->printed, &baseline->printed, &how))
        return true;
    if (launch_repeats(native))
        refuse_unlike(
            text_intern("%s is '%.200s', and natively '%.200s'", how.what, how.found, how.expected));
    return false;
}

static bool does_the_same_work(const run_outcome *a, const run_outcome *b)
{
    return a->readings == b->readings && a->calls == b->calls;
}

/* Two runs of the emulation show whether it does as much each time. The baseline goes at another speed. */
static bool is_paced(const launch *baseline, launch *emulation)
{
    if (baseline->last.readings < 2)
        return false;
    launch_run(emulation, SITES_AS_TIMED, true);
    const run_outcome first = emulation->last;
    if (!does_the_same_work(&baseline->last, &first))
        return true;
    launch_run(emulation, SITES_AS_TIMED, true);
    return !does_the_same_work(&first, &emulation->last) || first.uses != emulation->last.uses;
}

/* A forked run leaves out loading, and has pisa's clocks. So the native time should lie between its own, less
 * those, and that of the whole process. */
static void compare_times(launch *native, launch *baseline)
{
    double real = HUGE_VAL, own = HUGE_VAL, whole = HUGE_VAL;
    const double deadline = process_nanoseconds() + PATIENCE_NS;
    for (unsigned round = 1;; round++) {
        real = fmin(real, native->last.whole_ns);
        answer.program.at_once =
            baseline->last.own_ns < own ? baseline->last.at_once : answer.program.at_once;
        answer.program.shares_work |= baseline->last.shares_work;
        own = fmin(own, baseline->last.own_ns);
        whole = fmin(whole, baseline->last.whole_ns);
        answer.gate.native_ns = real;
        answer.gate.baseline_ns = whole;
        const double allowed = NOISE * real + NOISE_OF_A_START_NS * MIN(baseline->last.lanes, 3);
        const bool is_short = real < PATIENCE_NS / (10 * MOST_ROUNDS);
        if (own <= real + allowed && whole >= real - allowed && (round > 2 || !is_short))
            return;
        if (round == MOST_ROUNDS || (round >= LEAST_ROUNDS_TO_DIFFER && process_nanoseconds() > deadline))
            refuse_unlike(text_intern("at best, in %u runs, it takes %.4g ms, and natively %.4g ms", round,
                                      (own > real ? own : whole) / 1e6, real / 1e6));
        launch_run(native, SITES_AS_TIMED, true);
        launch_run(baseline, SITES_AS_TIMED, true);
    }
}

void program_gate(launch *all)
{
    launch *native = &all[0], *baseline = &all[1];
    launch_run(native, SITES_AS_TIMED, false);
    launch_try(baseline, SITES_AS_TIMED, false);
    if (!outputs_agree(native, baseline))
        return;
    answer.program =
        (program_facts){native->printed.exit_status, .lanes = baseline->last.lanes,
                        .at_once = baseline->last.at_once, .shares_work = baseline->last.shares_work};
    if (answer.program.exit_status != 0 && !request.program.check_command)
        return;
    launch_check_calls(baseline);
    /* Such a program's time says nothing of its speed. */
    answer.program.paced = is_paced(baseline, &all[2]);
    if (!answer.program.paced)
        compare_times(native, baseline);
}
