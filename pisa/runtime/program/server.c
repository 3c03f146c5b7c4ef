/* A program's start: see channel.h. */
#include "base/x86/system_call.h"
#include "pisa/runtime/modules.h"
#include "pisa/runtime/program/channel.h"
#include "pisa/runtime/program/lanes.h"
#include "pisa/runtime/program/pace.h"
#include "pisa/runtime/program/tapes.h"
#include "pisa/runtime/runtime.h"
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* From Linux 5.14 */
enum { POPULATE_READ = 22, POPULATE_WRITE = 23 };

extern build_link own_link __asm__(X86_LINK_SYMBOL) __attribute__((visibility("hidden")));
int __cxa_atexit(void (*function)(void *), void *argument, void *library);

typedef struct {
    channel_command command;
    int descriptors[MOST_DESCRIPTORS];
} delivery;

static bool receive(delivery *d, int flags)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof d->descriptors)] = {0};
    struct iovec data = {&d->command, sizeof d->command};
    struct msghdr message = {
        .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
    *d = (delivery){0};
    if (SYSTEM_CALL(recvmsg, CHANNEL, (long)&message, flags) != sizeof d->command)
        return false;
    memcpy(d->descriptors, control + CMSG_LEN(0), sizeof d->descriptors);
    return true;
}

static void answer(int status)
{
    SYSTEM_CALL(write, CHANNEL, (long)&status, sizeof status);
}

/* A descriptor may have arrived under the number that another is to have. */
static void take_descriptors(delivery *d)
{
    long above = 0;
    for (unsigned i = 0; i < d->command.count; i++)
        above = MAX(above, d->command.numbers[i] + 1);
    for (unsigned i = 0; i < d->command.count; i++) {
        const int arrived = d->descriptors[i];
        d->descriptors[i] = (int)SYSTEM_CALL(fcntl, arrived, F_DUPFD, above);
        SYSTEM_CALL(close, arrived);
    }
    SYSTEM_CALL(close, CHANNEL);
    for (unsigned i = 0; i < d->command.count; i++) {
        SYSTEM_CALL(dup2, d->descriptors[i], d->command.numbers[i]);
        SYSTEM_CALL(close, d->descriptors[i]);
    }
}

static void populate(const void *start, size_t bytes, bool writable)
{
    const uintptr_t skipped = (uintptr_t)start % 4096;
    SYSTEM_CALL(madvise, (long)((uintptr_t)start - skipped), (long)(bytes + skipped),
                writable ? POPULATE_WRITE : POPULATE_READ);
}

/* Loading the program is not timed, nor are the page faults that only the fork and the board bring. */
static void finish_loading(void)
{
    for (const loaded_range *range = board->ranges; range->end; range++)
        populate((const void *)range->start, range->end - range->start, range->writable);
    populate(board, offsetof(shared_board, ranges), true);
    populate(board->lanes, board->orders.lanes * sizeof(lane), true);
    populate(board_pace(board), board->pace_length, false);
}

/* Exit handlers and destructors run in another order in a static program, so this is both. */
static void note_end(G_GNUC_UNUSED void *nothing)
{
    if (own_lane && lanes_in_first_process())
        board->run.last_tick = x86_ticks();
}

__attribute__((used, section(".fini_array.00000"))) static void (*const LAST)(void *) = note_end;

static void begin_run(delivery *d)
{
    take_descriptors(d);
    lanes_begin();
    lanes_attach(&own_link);
    __cxa_atexit(note_end, NULL, NULL);
    finish_loading();
    if (board->orders.flushes)
        x86_flush_denormals();
    board->run.first_tick = x86_ticks();
}

/* Gives the run's status, once all that it has left behind has ended too. */
static int await_run(long run)
{
    int status = 0;
    struct rusage used = {0};
    while (SYSTEM_CALL(wait4, run, (long)&status, 0, (long)&used) == -EINTR)
        continue;
    board->run.cpu_ns = (uint64_t)((used.ru_utime.tv_sec + used.ru_stime.tv_sec) * 1000000 +
                                   used.ru_utime.tv_usec + used.ru_stime.tv_usec) *
                        1000;
    bool left_some = false;
    for (long ended; (ended = SYSTEM_CALL(wait4, -1, 0, __WALL)) != -ECHILD;)
        left_some |= ended > 0;
    if (board->run.last_tick == 0 || left_some) /* without one, it ended with _exit */
        board->run.last_tick = x86_ticks();
    return status;
}

static bool take_board(void)
{
    delivery d;
    if (!receive(&d, MSG_DONTWAIT))
        return false;
    const long memory = SYSTEM_CALL(mmap, 0, (long)d.command.board_bytes, PROT_READ | PROT_WRITE, MAP_SHARED,
                                    d.descriptors[0]);
    if (memory < 0)
        SYSTEM_CALL(exit_group, 1);
    SYSTEM_CALL(close, d.descriptors[0]);
    board = (shared_board *)memory;
    return true;
}

/* It returns only in a run, or in a process that the launcher did not start. */
static void serve(void)
{
    if (!take_board())
        return;
    SYSTEM_CALL(prctl, PR_SET_CHILD_SUBREAPER, 1);
    tapes_reserve();
    pace_prepare();
    lanes_prepare();
    answer(0);
    for (delivery d; receive(&d, 0);) {
        const long run = fork();
        if (run == 0) {
            begin_run(&d);
            return;
        }
        if (run < 0)
            runtime_stop(STOP_NO_MEMORY);
        for (unsigned i = 0; i < d.command.count; i++)
            SYSTEM_CALL(close, d.descriptors[i]);
        const int status = await_run(run);
        tapes_settle();
        answer(status);
    }
    SYSTEM_CALL(exit_group, 0);
}

__attribute__((used, section(".preinit_array"))) static void (*const FIRST)(void) = serve;
