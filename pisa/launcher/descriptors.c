#include "pisa/launcher/descriptors.h"
#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LARGEST_PIPE = 1 << 20, ABOVE_ALL_OTHERS = CHANNEL + 1 };

static void send_all(int file, int pipe_end)
{
    while (sendfile(pipe_end, file, NULL, LARGEST_PIPE) > 0)
        continue;
}

/* What fits is there before the run starts, so that the time is the program's alone. */
static int pipe_from(int file, pid_t *feeder)
{
    struct stat status;
    int ends[2];
    if (fstat(file, &status) != 0 || pipe2(ends, O_CLOEXEC) != 0)
        return -1;
    const int room = fcntl(ends[1], F_SETPIPE_SZ, (int)CLAMP(2 * status.st_size, 1 << 16, LARGEST_PIPE));
    if (2 * status.st_size <= room) {
        send_all(file, ends[1]);
    } else if ((*feeder = fork()) == 0) {
        dup2(file, STDIN_FILENO);
        dup2(ends[1], STDOUT_FILENO);
        closefrom(STDERR_FILENO);
        send_all(STDIN_FILENO, STDOUT_FILENO);
        _exit(0);
    }
    close(ends[1]);
    close(file);
    return *feeder < 0 ? -1 : ends[0];
}

bool descriptors_open(run_descriptors *d, const surroundings *s, int output)
{
    *d = (run_descriptors){1, {output}, {STDOUT_FILENO}};
    EACH_VALUE (inherited_input, input, s->inputs) {
        const int file = input->contents ? open(input->contents, O_RDONLY | O_CLOEXEC)
                                         : open("/dev/null", O_RDWR | O_CLOEXEC);
        d->ours[d->count] = input->contents && input->is_pipe ? pipe_from(file, &d->feeders[d->count]) : file;
        d->theirs[d->count] = input->number;
        if (d->ours[d->count++] < 0)
            return false;
    }
    return true;
}

void descriptors_take(const run_descriptors *d)
{
    int moved[MOST_DESCRIPTORS];
    for (unsigned i = 0; i < d->count; i++)
        moved[i] = fcntl(d->ours[i], F_DUPFD_CLOEXEC, ABOVE_ALL_OTHERS);
    for (unsigned i = 0; i < d->count; i++)
        dup2(moved[i], d->theirs[i]);
}

void descriptors_close(const run_descriptors *d)
{
    for (unsigned i = 0; i < d->count; i++)
        close(d->ours[i]);
}

void descriptors_end(const run_descriptors *d)
{
    for (unsigned i = 0; i < d->count; i++)
        if (d->feeders[i] > 0) {
            kill(d->feeders[i], SIGKILL);
            waitpid(d->feeders[i], NULL, 0);
        }
}
