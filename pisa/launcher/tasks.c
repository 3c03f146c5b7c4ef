#include "pisa/launcher/tasks.h"
#include "base/support/stats.h"
#include "base/support/text.h"
#include "pisa/launcher/pacing.h"
#include "pisa/runner/findings.h"
#include "pisa/runner/process.h"
#include "pisa/runner/sampler.h"
#include <math.h>

enum { MIN_ROUNDS = 2, MAX_ROUNDS = 4096 };
static const double QUIET_RUN = 0.02;

static uint64_t units(void)
{
    return MAX(1, request.program.known.calls);
}

/* The emulation comes first, and may be much slower than the program is. */
static void record_pace(launch *all)
{
    launch *leader = &all[request.subjects->len > 1];
    leader->server.board->orders.pace = PACE_RECORDING;
    launch_run(leader, SITES_AS_TIMED, true);
    pacing_keep(leader->server.board);
    EACH_LAUNCH(l, all)
    pacing_load(l->server.board);
}

void program_check(launch *all)
{
    if (request.program.known.paced)
        record_pace(all);
    EACH_LAUNCH(l, all)
    {
        launch_run(l, SITES_AS_TIMED, false);
        if (l->printed.exit_status == 0 || request.program.check_command)
            launch_check_calls(l);
        request.program.known.calls = all->last.calls;
        launches_agree(all, l);
    }
    if (answer.mismatches->len > 0)
        launch_repeats(all);
    answer.program = request.program.known;
    answer.program.exit_status = all->printed.exit_status;
    answer.check.rounds = 1;
    answer.check.units = units();
    answer.check.uses = all->last.uses;
    answer.check.compared = all->printed.compared;
}

void program_count(launch *traced)
{
    shared_board *b = traced->server.board;
    b->orders.follows = b->orders.counts = true;
    launch_run(traced, SITES_AS_TIMED, true);
    findings_report(b);
}

/* The first run starts its server, by a fork that is best made with one thread. */
void program_sample(launch *sampled)
{
    launch_run(sampled, SITES_AS_TIMED, true);
    sampler_start(sampled->server.board);
    do
        launch_run(sampled, SITES_AS_TIMED, true);
    while (!sampler_is_content());
    sampler_stop();
}

void program_audit(launch *all)
{
    launch *traced = &all[1];
    shared_board *b = traced->server.board;
    launch_run(all, SITES_AS_TIMED, false);
    b->orders.follows = b->orders.counts = b->orders.on_timed_inputs = true;
    launch_run(traced, SITES_TRUE, false);
    launches_agree(all, traced);
    findings_report(b);
}

void program_rehearse(launch *all)
{
    launch *replaying = &all[1];
    launch_run(all, SITES_AS_TIMED, false);
    launch_run(replaying, SITES_RECORDING, true);
    launch_run(replaying, SITES_RECORDING, true);
    launch_run(replaying, SITES_CHECKING, false);
    launches_agree(all, replaying);
}

/* Gives the nanoseconds of a unit. */
static double time_run(launch *l)
{
    launch_run(l, SITES_AS_TIMED, true);
    const board_orders *orders = &l->server.board->orders;
    const int expected = orders->ends_early && orders->calls > 0 ? 0 : request.program.known.exit_status;
    if (l->printed.exit_status != expected) {
        answer.wrong = true;
        process_refuse(
            "a timed run of its %s build exited with status %d, where the checked one had %d, so it "
            "may have done other work. %s",
            l->asked->label, l->printed.exit_status, request.program.known.exit_status,
            l->asked->projected && !l->asked->replays ? "Fix its seeds, or try --values replayed."
                                                      : "Make every run of it the same.");
    }
    launch_check_calls(l);
    return l->last.timed_ns / (double)units();
}

void program_time(launch *all)
{
    const unsigned count = request.subjects->len;
    double(*times)[MAX_ROUNDS] = process_map(count * sizeof *times);
    EACH_LAUNCH(l, all)
    if (l->asked->replays)
        launch_run(l, SITES_RECORDING, true);
    size_t rounds = 0;
    const double deadline = process_nanoseconds() + request.timing.seconds * 1e9;
    for (; rounds < MAX_ROUNDS && (rounds < MIN_ROUNDS || process_nanoseconds() < deadline); rounds++) {
        for (size_t turn = 0; turn < count; turn++) {
            const size_t i = (turn + rounds + request.timing.turn) % count;
            times[i][rounds] = time_run(&all[i]);
        }
        process_end_round(rounds);
    }
    /* So few rounds may have given one reading, on a core that had only just woken. */
    answer.ghz = fmax(answer.ghz, process_best_clock());
    EACH_LAUNCH(l, all)
    {
        const double quiet = stats_quantile(times[l->index], rounds, QUIET_RUN);
        g_array_append_val(answer.quiet, quiet);
        /* Among threads, a function's share says nothing of what the run would gain. */
        if (request.program.times_functions && !request.program.known.shares_work)
            g_array_append_val(answer.shares, l->last.timed_share);
    }
}
