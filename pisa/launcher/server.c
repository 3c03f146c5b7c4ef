#include "pisa/launcher/server.h"
#include "base/support/text.h"
#include "pisa/runner/findings.h"
#include "pisa/runner/process.h"
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The page faults in more than this are part of the program's own time. */
static const size_t LARGEST_FILE_RANGE = 4 * MIB, LARGEST_OTHER_RANGE = MIB / 4;

server server_new(const board_orders *orders)
{
    server s = {.memory = memfd_create("pisa-board", MFD_CLOEXEC)};
    const size_t bytes = board_bytes(orders);
    s.board = s.memory >= 0 && ftruncate(s.memory, (off_t)bytes) == 0
                  ? mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, s.memory, 0)
                  : MAP_FAILED;
    if (s.board == MAP_FAILED)
        process_refuse("there is not enough memory. Raise the limits on memory and open files.");
    findings_start(s.board, orders);
    return s;
}

static void send_command(int channel, const channel_command *command, const int *descriptors)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(MOST_DESCRIPTORS * sizeof(int))] = {0};
    const size_t bytes = command->count * sizeof(int);
    const struct msghdr message = {.msg_iov = &(struct iovec){(void *)command, sizeof *command},
                                   .msg_iovlen = 1,
                                   .msg_control = control,
                                   .msg_controllen = CMSG_SPACE(bytes)};
    struct cmsghdr *content = CMSG_FIRSTHDR(&message);
    *content = (struct cmsghdr){CMSG_LEN(bytes), SOL_SOCKET, SCM_RIGHTS};
    memcpy(CMSG_DATA(content), descriptors, bytes);
    sendmsg(channel, &message, MSG_NOSIGNAL); /* if it has ended, its answer will be missing */
}

static void list_loaded_ranges(const server *s)
{
    g_autofree char *maps = NULL;
    g_file_get_contents(text_intern("/proc/%d/maps", s->process), &maps, NULL, NULL);
    g_autoptr(GPtrArray) lines = text_lines(maps ? maps : "");
    loaded_range *range = s->board->ranges;
    EACH (char, line, lines) {
        char *rest;
        const uintptr_t start = g_ascii_strtoull(line, &rest, 16);
        const uintptr_t end = *rest ? g_ascii_strtoull(rest + 1, &rest, 16) : 0;
        const bool readable_and_private = strlen(rest) > 4 && rest[1] == 'r' && rest[4] == 'p';
        if (readable_and_private &&
            end - start <= (strchr(rest, '/') ? LARGEST_FILE_RANGE : LARGEST_OTHER_RANGE) &&
            range + 1 < s->board->ranges + MOST_RANGES)
            *range++ = (loaded_range){start, end, rest[2] == 'w'};
    }
}

bool server_await_run(server *s, int *status)
{
    if (read(s->channel, status, sizeof *status) == sizeof *status)
        return true;
    waitpid(s->process, status, 0);
    return false;
}

bool server_start(server *s, const surroundings *from, bool keeps_cpus, int *status)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        process_refuse("it cannot be started. Raise the limit on open files.");
    s->channel = ends[0];
    send_command(s->channel, &(channel_command){board_bytes(&s->board->orders), 1}, &s->memory);
    const double start = process_nanoseconds();
    if ((s->process = fork()) < 0)
        process_refuse("it cannot be started. Raise the limit on processes.");
    if (s->process == 0) {
        descriptors_take(&(run_descriptors){1, {ends[1]}, {CHANNEL}});
        surroundings_execute(from, keeps_cpus);
        perror(from->executable);
        _exit(127);
    }
    close(ends[1]);
    if (!server_await_run(s, status))
        return false;
    s->start_ns = process_nanoseconds() - start;
    list_loaded_ranges(s);
    return true;
}

void server_begin_run(const server *s, const run_descriptors *d)
{
    channel_command command = {.count = d->count};
    memcpy(command.numbers, d->theirs, sizeof command.numbers);
    send_command(s->channel, &command, d->ours);
}
