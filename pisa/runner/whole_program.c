#include "pisa/runner/whole_program.h"
#include "pisa/runner/process.h"
#include "base/support/system/folder.h"
#include "base/x86/emit/emit_clock.h"
#include <inttypes.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef int main_function(int argc, char **argv, char **environment);

/* When the child's main began and ended. Starting and ending the process are not timed. */
static struct {
    double start, end;
    uint64_t first_tick, last_tick;
    function_clock clock;
    const char *cursor; /* at the end */
    uint64_t uses;
} * times;

static library *running;
static pid_t running_in; /* and not in a process that the program itself forks */

HOOK_HANDLER bool program_is_in_timed_code(void)
{
    return !running || !request.times_functions || running->link->clock.depth > 0;
}

HOOK_HANDLER bool program_is_past_timed_code(void)
{
    return running && request.calls > 0 && running->link->clock.calls >= request.calls;
}

/* A rehearsal compares the output, so it must run to the end. */
static bool ends_early(unsigned subject, site_mode sites)
{
    return g_array_index(request.subjects, subject_request, subject).projected && sites != SITES_TRUE &&
           request.task != TASK_REHEARSE;
}

/* From here on it is destructors and exit handlers that run. */
static void end_main(void)
{
    if (stage->phase != PHASE_RUN || getpid() != running_in)
        return;
    times->end = process_nanoseconds();
    times->last_tick = x86_ticks();
    times->clock = running->link->clock;
    times->cursor = running->link->cursor;
    times->uses = running->link->uses;
    stage->phase = PHASE_UNLOADING;
    library_switch_sites(running, SITES_TRUE);
}

static void take_surroundings(const program_start *start)
{
    static char **environment;
    if (!start->environment || !g_shell_parse_argv(start->environment, NULL, &environment, NULL))
        environment = g_get_environ();
    environ = environment = g_environ_setenv(environment, "PWD", start->folder, TRUE);
    const int input = start->input ? open(start->input, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (chdir(start->folder) != 0 || dup2(input, STDIN_FILENO) < 0)
        process_refuse("its private folder is gone. Keep other programs out of TMPDIR.");
}

G_GNUC_NORETURN static void be_the_program(unsigned subject, library *lib, site_mode sites, int output)
{
    static char **argv; /* the program may keep it */
    int argc = 0;
    g_shell_parse_argv(request.start.command, &argc, &argv, NULL);
    take_surroundings(&request.start);
    dup2(output, STDOUT_FILENO);
    close(output);
    process_enter(subject, PHASE_LOADING);
    running_in = getpid();
    library_load(running = lib);
    atexit(end_main); /* in case it calls exit */
    lib->before_exit = end_main;
    lib->link->uses = 0;
    lib->link->clock = (function_clock){.calls_left = ends_early(subject, sites) ? request.calls : 0};
    library_switch_sites(lib, sites);
    lib->link->cursor = lib->tape;
    main_function *entry =
        (main_function *)(void *)(lib->base + g_array_index(request.subjects, subject_request, subject).main);
    process_enter(subject, PHASE_RUN);
    times->start = process_nanoseconds();
    times->first_tick = x86_ticks();
    const int status = entry(argc, argv, environ);
    end_main();
    exit(status);
}

static void capture(GString *output, int from, pid_t program)
{
    char buffer[65536];
    g_string_truncate(output, 0);
    for (ssize_t got; (got = read(from, buffer, sizeof buffer)) > 0;) {
        if (output->len > LIMIT_KERNEL_OUTPUT_BYTES) {
            kill(program, SIGKILL);
            process_refuse("its %s build prints more than the limit of %zu MiB. Print a checksum instead.",
                           g_array_index(request.subjects, subject_request, stage->subject).label,
                           LIMIT_KERNEL_OUTPUT_BYTES / MIB);
        }
        g_string_append_len(output, buffer, got);
    }
    close(from);
}

/* pisa learns how the child ended from how the runner does. */
static void end_as_it_did(int status)
{
    if (stage->refused)
        _exit(STATUS_DONE);
    if (WIFSIGNALED(status)) {
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
    if (stage->phase == PHASE_LOADING) /* a constructor called exit */
        _exit(WEXITSTATUS(status));
}

/* The part of the run that was spent in the timed functions. */
static double timed_share(const char *label)
{
    const function_clock *clock = &times->clock;
    if (clock->depth > 0 || times->end == 0)
        process_refuse("a function of --function does not return: the program exits, throws or jumps out of "
                       "it. Name one that returns.");
    if (clock->calls == 0)
        process_refuse("its %s build never calls a function of --function. Check the program's arguments. If "
                       "the compiler "
                       "has inlined the calls, mark the function __attribute__((noinline)).",
                       label);
    if (request.calls > 0 && clock->calls != request.calls)
        process_refuse("its %s build makes %" PRIu64
                       " calls to the functions of --function, and another %" PRIu64 ". Fix the number "
                       "of iterations, and mark the functions __attribute__((noinline)).",
                       label, clock->calls, request.calls);
    request.calls = clock->calls;
    return (double)clock->ticks / (double)(times->last_tick - times->first_tick);
}

double program_run(unsigned subject, library *lib, site_mode sites, program_output *kept)
{
    if (!times)
        times = process_map(sizeof *times);
    times->end = 0;
    times->cursor = NULL;
    g_autoptr(GError) error = NULL;
    if (!folder_restore(request.start.snapshot, request.start.work, &error))
        process_refuse("%s", error->message);
    int ends[2] = {-1, -1};
    const bool ready = kept->output ? pipe(ends) == 0 : (ends[1] = open("/dev/null", O_WRONLY)) >= 0;
    const pid_t program = ready ? fork() : -1;
    if (program < 0)
        process_refuse("it cannot be started. Raise the limits on processes and open files.");
    if (program == 0)
        be_the_program(subject, lib, sites, ends[1]);
    close(ends[1]);
    if (kept->output)
        capture(kept->output, ends[0], program);
    int status = 0;
    waitpid(program, &status, 0);
    end_as_it_did(status);
    kept->exit_status = WEXITSTATUS(status);
    lib->tape_reached = times->cursor;
    lib->uses = times->uses;
    const double taken =
        (times->end > 0 ? times->end : process_nanoseconds()) - times->start; /* exec leaves no end */
    const subject_request *asked = &g_array_index(request.subjects, subject_request, subject);
    lib->timed_share = request.times_functions ? timed_share(asked->label) : 1;
    if (kept->output && !(asked->projected && sites == SITES_AS_TIMED))
        program_output_settle(kept, subject);
    return taken * lib->timed_share;
}
