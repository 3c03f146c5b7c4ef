#include "pisa/launcher/launch.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/launcher/clock_cost.h"
#include "pisa/launcher/native_run.h"
#include "pisa/launcher/pacing.h"
#include "pisa/launcher/placing.h"
#include "pisa/runner/findings.h"
#include "pisa/runner/process.h"
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

/* The clock's cost is known only so well, so it is never taken for more than this share of a time. */
static const double MOST_FOR_THE_CLOCK = 0.98;

/* A run that has had more processor time than this, for its elapsed time, has used several. */
static const double ONE_CPU = 1.03;

static const surroundings *start_from;
static bool pinned;

static board_orders orders_for(const subject_request *asked)
{
    const program_facts *known = &request.program.known;
    board_orders orders = findings_orders();
    orders.whole_program = orders.running = true;
    orders.times_functions = request.program.times_functions;
    orders.lanes = MAX(1, known->lanes);
    orders.calls = known->lanes == 1 ? known->calls : 0;
    orders.replays = asked->replays;
    orders.pace_room = pacing_room();
    return orders;
}

launch *launches_start(void)
{
    static launch *all;
    clock_ticks_in_a_nanosecond();
    if (!(start_from = surroundings_load(request.program.start.surroundings)))
        process_refuse("its private folder is gone. Keep other programs out of TMPDIR.");
    sched_setaffinity(0, sizeof start_from->cpus, &start_from->cpus);
    pinned =
        request.timing.pinned && !request.program.known.shares_work && start_from->output != OUTPUT_TO_A_PIPE;
    if (pinned)
        process_pin();
    all = g_new0(launch, request.subjects->len);
    EACH_LAUNCH(l, all)
    {
        l->index = (unsigned)(l - all);
        l->asked = &g_array_index(request.subjects, subject_request, l->index);
        l->files = placing_new(l->index);
        l->printed.output = g_string_new(NULL);
        if (!l->asked->files)
            continue;
        const board_orders orders = orders_for(l->asked);
        l->server = server_new(&orders);
        pacing_load(l->server.board);
    }
    return all;
}

/* ---- One run ---- */

static const char *output_path(void)
{
    return text_intern("%s.printed", request.program.start.work);
}

/* Reads to the end, and keeps it unless `output` is NULL. */
static void drain(const launch *l, int from, GString *output)
{
    char buffer[65536];
    for (ssize_t got; (got = read(from, buffer, sizeof buffer)) > 0;) {
        if (output && output->len > LIMIT_KERNEL_OUTPUT_BYTES)
            process_refuse("its %s build prints more than the limit of %zu MiB. Print a checksum instead.",
                           l->asked->label, LIMIT_KERNEL_OUTPUT_BYTES / MIB);
        if (output)
            g_string_append_len(output, buffer, got);
    }
    close(from);
}

/* The run gets the second; the first is -1 unless it must be read meanwhile. */
static bool open_output(bool keeps_output, int ends[2])
{
    ends[0] = -1;
    if (start_from->output == OUTPUT_TO_A_FILE) {
        unlink(output_path());
        ends[1] = open(output_path(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    } else if (keeps_output || start_from->output == OUTPUT_TO_A_PIPE) {
        return pipe2(ends, O_CLOEXEC) == 0;
    } else {
        ends[1] = open("/dev/null", O_WRONLY | O_CLOEXEC);
    }
    return ends[1] >= 0;
}

static void run_process(launch *l, bool keeps_output)
{
    int ends[2];
    run_descriptors d;
    if (!open_output(keeps_output, ends) || !descriptors_open(&d, start_from, ends[1]))
        process_refuse("it cannot be started. Raise the limits on processes and open files.");
    GString *output = keeps_output ? g_string_truncate(l->printed.output, 0) : NULL;
    const double start = process_nanoseconds();
    const pid_t native = l->asked->files ? 0 : native_run_begin(start_from, pinned, &d);
    if (!native)
        server_begin_run(&l->server, &d);
    descriptors_close(&d);
    if (ends[0] >= 0)
        drain(l, ends[0], output);
    if (native) {
        l->last.whole_ns = native_run_await(native, &l->last.status);
    } else {
        server_await_run(&l->server, &l->last.status);
        l->last.whole_ns = process_nanoseconds() - start + l->server.start_ns;
    }
    descriptors_end(&d);
    if (output && ends[0] < 0)
        drain(l, open(output_path(), O_RDONLY | O_CLOEXEC), output);
}

static double less_the_clock(uint64_t ticks, uint64_t calls, double each)
{
    return (double)ticks - fmin(MOST_FOR_THE_CLOCK * (double)ticks, (double)calls * each);
}

static void read_board(launch *l)
{
    const shared_board *b = l->server.board;
    run_outcome *found = &l->last;
    const clock_cost cost = b->orders.times_functions ? clock_cost_of_a_call() : (clock_cost){0};
    double timed = 0;
    uint64_t most_calls = 0;
    found->lanes = MIN(b->lanes_started, LIMIT_THREADS);
    found->readings = b->run.readings;
    for (const lane *each = b->lanes; each < b->lanes + found->lanes; each++) {
        const function_clock *clock = &each->link.clock;
        found->uses += each->link.uses;
        if (each->inherits_call)
            continue;
        const double ticks = less_the_clock(clock->ticks, clock->calls, cost.within);
        found->in_a_call |= clock->depth > 0;
        found->calls += clock->calls;
        most_calls = MAX(most_calls, clock->calls);
        timed += ticks;
    }
    const double own = less_the_clock(b->run.last_tick - b->run.first_tick, most_calls, cost.whole);
    found->own_ns = own / clock_ticks_in_a_nanosecond();
    found->timed_ns = b->orders.times_functions ? timed / clock_ticks_in_a_nanosecond() : found->own_ns;
    found->timed_share = b->orders.times_functions ? fmin(1, timed / own) : 1;
}

/* What is not timed is taken to be one thread's work. Where several call the timed functions, their times
 * have been added up. */
static double threads_at_once(const launch *l, double run_ns)
{
    const shared_board *b = l->server.board;
    const run_outcome *found = &l->last;
    const double timed_work = (double)b->run.cpu_ns - (run_ns - found->timed_ns);
    return found->calls > b->lanes->link.clock.calls ? 1
                                                     : CLAMP(timed_work / found->timed_ns, 1, found->lanes);
}

static void give_orders(const launch *l, site_mode sites)
{
    shared_board *b = l->server.board;
    const bool as_timed = l->asked->projected && sites == SITES_AS_TIMED;
    b->orders.sites = sites;
    b->orders.flushes = l->asked->flushes && as_timed;
    /* A rehearsal compares the output, so it must run to the end. */
    b->orders.ends_early = l->asked->projected && sites != SITES_TRUE && request.task != TASK_REHEARSE;
    b->run = (run_findings){0};
    b->lanes_started = 0;
    b->lock = 0;
    stage->garbage = as_timed;
    stage->recording = sites == SITES_RECORDING;
    stage->replaying = l->asked->replays && (as_timed || sites == SITES_CHECKING);
}

static void refuse_trouble(const launch *l)
{
    shared_board *b = l->server.board;
    if (path_exists(request.program.start.stray))
        process_refuse(
            "it starts its own executable again, or another that loads its libraries, and pisa follows only "
            "threads and forks. Have --run start the process that does the work.");
    if (b->stop)
        findings_end_at_stop(b);
    /* A run that is killed leaves its cursor in a register. */
    if (b->run.tape != TAPE_FITS && (b->run.tape == TAPE_FULL || !WIFSIGNALED(l->last.status)))
        findings_refuse_tape(&b->run);
}

void launch_try(launch *l, site_mode sites, bool timed)
{
    const bool is_native = !l->asked->files;
    const bool keeps_output = !timed && !(l->asked->projected && sites == SITES_AS_TIMED);
    l->last = (run_outcome){0};
    placing_put_in(l->files);
    process_enter(l->index, PHASE_RUN);
    if (!is_native)
        give_orders(l, sites);
    if (is_native || l->server.process || server_start(&l->server, start_from, pinned, &l->last.status))
        run_process(l, keeps_output);
    process_leave();
    placing_take_out(l->files);
    if (!is_native) {
        refuse_trouble(l);
        read_board(l);
        l->last.shares_work = l->last.lanes > 1 || (double)l->server.board->run.cpu_ns >
                                                       ONE_CPU * (l->last.whole_ns - l->server.start_ns);
        l->last.at_once = threads_at_once(l, l->last.whole_ns - l->server.start_ns);
    }
    l->printed.exit_status = WEXITSTATUS(l->last.status);
    if (keeps_output && !WIFSIGNALED(l->last.status))
        program_output_settle(&l->printed, l->index);
}

void launch_run(launch *l, site_mode sites, bool timed)
{
    launch_try(l, sites, timed);
    if (WIFSIGNALED(l->last.status)) { /* pisa learns how it ended from how the runner does */
        signal(WTERMSIG(l->last.status), SIG_DFL);
        raise(WTERMSIG(l->last.status));
    }
}

void launch_check_calls(const launch *l)
{
    const uint64_t known = request.program.known.calls;
    if (!request.program.times_functions)
        return;
    if (l->last.in_a_call)
        process_refuse("a function of --function does not return: the program exits in it, or jumps out of "
                       "it. Name one that returns or throws.");
    if (l->last.calls == 0)
        process_refuse("its %s build never calls a function of --function. Check the program's arguments. If "
                       "the compiler has inlined the calls, mark the function __attribute__((noinline)).",
                       l->asked->label);
    if (known > 0 && l->last.calls != known)
        process_refuse("its %s build makes %" PRIu64
                       " calls to the functions of --function, and another %" PRIu64
                       ". Fix the number of iterations, and mark the functions __attribute__((noinline)).",
                       l->asked->label, l->last.calls, known);
}

bool launches_agree(const launch *truth, const launch *other)
{
    mismatch how = {.build = other->asked->label, .truth = truth->asked->label};
    const bool differ = program_mismatch(&truth->printed, &other->printed, &how);
    if (differ)
        g_array_append_val(answer.mismatches, how);
    return !differ;
}

bool launch_repeats(launch *l)
{
    const launch before = *l;
    const unsigned others = answer.mismatches->len;
    l->printed.output = g_string_new(NULL);
    launch_run(l, SITES_AS_TIMED, false);
    const bool repeats = launches_agree(&before, l);
    if (!repeats)
        g_array_remove_range(answer.mismatches, 0, others);
    g_string_free(before.printed.output, TRUE);
    return repeats;
}
