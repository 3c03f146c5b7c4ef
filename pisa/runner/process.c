#include "pisa/runner/process.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

runner_request request;
runner_answer answer;
runner_stage *stage;
static const char *answer_path;

bool process_start(const char *request_path)
{
    /* A kernel may change the working folder, but this path is absolute. */
    answer_path = text_intern("%s" ANSWER_SUFFIX, request_path);
    request = request_new(TASK_DESCRIBE);
    answer = answer_new();
    if (!request_load(request_path, &request))
        return false;
    const int file = open(text_intern("%s" STAGE_SUFFIX, request_path), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0 || posix_fallocate(file, 0, sizeof *stage) != 0)
        return false;
    stage = mmap(NULL, sizeof *stage, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    return stage != MAP_FAILED;
}

int process_finish(void)
{
    return answer_save(answer_path, &answer) ? STATUS_DONE : STATUS_HOST;
}

void process_refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    answer.refusal = text_intern_list(format, arguments);
    va_end(arguments);
    stage->refused = true;
    fflush(NULL);
    _exit(process_finish());
}

void process_refuse_replay(const char *what)
{
    answer.unrepeatable = true;
    process_refuse("%s", what);
}

static void set_alarm(double seconds)
{
    const struct itimerval timer = {
        .it_value = {.tv_sec = (time_t)seconds, .tv_usec = (suseconds_t)(seconds * 1e6) % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

void process_enter(unsigned subject, runner_phase phase)
{
    stage->subject = subject;
    stage->phase = phase;
    set_alarm(g_array_index(request.subjects, subject_request, subject).timeout);
}

void process_leave(void)
{
    set_alarm(0);
}

void *process_map(size_t bytes)
{
    void *memory =
        mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        process_refuse("there is not enough memory. Raise the memory limit, or use a smaller --size.");
    return memory;
}

unsigned process_attempt(unsigned (*task)(void *), void *context)
{
    unsigned *result = process_map(sizeof *result);
    const runner_stage before = *stage;
    fflush(NULL);
    const pid_t copy = fork();
    if (copy < 0)
        process_refuse("it cannot be started. Raise the limits on processes and open files.");
    if (copy == 0) {
        *result = task(context);
        _exit(0);
    }
    waitpid(copy, NULL, 0);
    *stage = before;
    return *result;
}

double process_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    static time_t epoch;
    epoch = epoch ? epoch : now.tv_sec;
    return (double)(now.tv_sec - epoch) * 1e9 + (double)now.tv_nsec;
}

void process_pin(void)
{
    cpu_set_t allowed, chosen;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    unsigned turn = request.timing.turn % (unsigned)CPU_COUNT(&allowed);
    CPU_ZERO(&chosen);
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed) && turn-- == 0)
            CPU_SET(cpu, &chosen);
    sched_setaffinity(0, sizeof chosen, &chosen);
}

static double read_clock(void)
{
    const double start = process_nanoseconds(), cycles = cpu_spend_cycles();
    return cycles / (process_nanoseconds() - start);
}

double process_best_clock(void)
{
    enum { READINGS = 6 };
    double fastest = 0;
    for (int reading = 0; reading < READINGS; reading++)
        fastest = fmax(fastest, read_clock());
    return fastest;
}

static double read_width(void)
{
    const double start = process_nanoseconds(), rounds = cpu_fill_width();
    return (process_nanoseconds() - start) / rounds;
}

void process_end_round(size_t round)
{
    enum { ROUNDS_BETWEEN_CLOCKS = 4 };
    if (round % ROUNDS_BETWEEN_CLOCKS != 0)
        return;
    answer.ghz = fmax(answer.ghz, read_clock());
    answer.width_ns = fmin(round > 0 ? answer.width_ns : HUGE_VAL, read_width());
}
