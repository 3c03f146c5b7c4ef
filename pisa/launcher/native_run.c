#include "pisa/launcher/native_run.h"
#include "pisa/runner/process.h"
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The keeper times the run, so that its own start and end, which grow with pisa's memory, are left out. */
static double *shared_time;

/* Like a server, it waits for all that the program leaves behind, and then ends as that did. */
G_GNUC_NORETURN static void keep(pid_t program, double start)
{
    int status = 0;
    closefrom(0);
    waitpid(program, &status, 0);
    while (waitpid(-1, NULL, __WALL) > 0)
        continue;
    *shared_time = process_nanoseconds() - start;
    if (WIFSIGNALED(status)) {
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
    _exit(WEXITSTATUS(status));
}

pid_t native_run_begin(const surroundings *from, bool keeps_cpus, const run_descriptors *d)
{
    if (!shared_time)
        shared_time =
            mmap(NULL, sizeof *shared_time, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const pid_t keeper = shared_time == MAP_FAILED ? -1 : fork();
    if (keeper < 0)
        process_refuse("it cannot be started. Raise the limits on processes and memory.");
    if (keeper > 0)
        return keeper;
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    const double start = process_nanoseconds();
    const pid_t program = fork();
    if (program > 0)
        keep(program, start);
    if (program == 0) {
        descriptors_take(d);
        surroundings_execute(from, keeps_cpus);
    }
    perror(from->executable);
    _exit(127);
}

double native_run_await(pid_t run, int *status)
{
    waitpid(run, status, 0);
    return *shared_time;
}
