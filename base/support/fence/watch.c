#include "base/support/fence/watch.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

enum {
    UNNAMED_FLAG = O_TMPFILE & ~O_DIRECTORY,
    WRITING_FLAGS = O_WRONLY | O_RDWR | O_CREAT | O_TRUNC,
    WAIT_UNLESS_KILLED = 1 << 5, /* from Linux 5.19: no signal interrupts a call that pisa has taken up */
};

/* ---- The filter ---- */

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (__u32)offsetof(struct seccomp_data, field))
#define ANSWER(how) BPF_STMT(BPF_RET | BPF_K, how)
#define UNLESS(test, value, skipped) BPF_JUMP(BPF_JMP | test | BPF_K, (__u32)(value), 0, skipped)
#define APPEND(filter, ...)                                                                                  \
    do {                                                                                                     \
        const struct sock_filter steps[] = {__VA_ARGS__};                                                    \
        g_array_append_vals(filter, steps, G_N_ELEMENTS(steps));                                             \
    } while (0)

static void hold_open(GArray *filter, const file_call *call, watch_extent extent)
{
    const struct sock_filter writes = UNLESS(BPF_JSET, WRITING_FLAGS, 1),
                             truncates = UNLESS(BPF_JEQ, O_RDONLY | O_TRUNC, 1);
    APPEND(filter, UNLESS(BPF_JEQ, call->number, 5), LOAD(args[call->flags]),
           BPF_STMT(BPF_ALU | BPF_AND | BPF_K, extent == WATCH_ALL ? WRITING_FLAGS : O_ACCMODE | O_TRUNC),
           extent == WATCH_ALL ? writes : truncates, ANSWER(SECCOMP_RET_USER_NOTIF),
           ANSWER(SECCOMP_RET_ALLOW));
}

int watch_install(watch_extent extent, bool lets_others_run)
{
    g_autoptr(GArray) filter = VALUES_NEW(struct sock_filter);
    APPEND(filter, LOAD(arch), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, AUDIT_ARCH_X86_64, 1, 0),
           ANSWER(lets_others_run ? SECCOMP_RET_ALLOW : SECCOMP_RET_ERRNO | ENOSYS), LOAD(nr));
    for (const file_call *call = FILE_CALLS; call < FILE_CALLS + FILE_CALL_COUNT; call++)
        if (call->kind == CHANGE_OPEN)
            hold_open(filter, call, extent);
        else if (extent == WATCH_ALL || call->kind == CHANGE_EXISTING || call->kind == CHANGE_OPEN_BY_REF)
            APPEND(filter, UNLESS(BPF_JEQ, call->number, 1), ANSWER(SECCOMP_RET_USER_NOTIF));
    APPEND(filter, ANSWER(SECCOMP_RET_ALLOW));

    /* Before Linux 5.16 a filter also turns off speculative store bypass, which would slow the timed code. */
    const unsigned long flags = SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    const struct sock_fprog program = {(unsigned short)filter->len,
                                       (struct sock_filter *)(void *)filter->data};
    const long listener = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags | WAIT_UNLESS_KILLED, &program);
    return (int)(listener >= 0 ? listener : syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &program));
}

/* ---- Reading a held call ---- */

/* It ends early at a page that is not mapped. */
static bool read_memory(pid_t process, uint64_t address, void *to, size_t most)
{
    return process_vm_readv(process, &(struct iovec){to, most}, 1, &(struct iovec){(void *)address, most}, 1,
                            0) > 0;
}

static char *path_of(const file_call *call, const __u64 *arguments, pid_t process)
{
    char spelt[PATH_MAX + 1] = "";
    const uint64_t address = call->path == NO_ARGUMENT ? 0 : arguments[call->path];
    if (address && !read_memory(process, address, spelt, PATH_MAX))
        return NULL;
    if (*spelt == '/')
        return g_strdup(spelt);
    const int folder = call->folder == NO_ARGUMENT ? AT_FDCWD : (int)arguments[call->folder];
    g_autofree char *link = folder == AT_FDCWD ? g_strdup_printf("/proc/%d/cwd", process)
                                               : g_strdup_printf("/proc/%d/fd/%d", process, folder);
    g_autofree char *start = g_file_read_link(link, NULL);
    return start ? g_build_filename(*start == '/' ? start : link, spelt, NULL) : NULL;
}

/* False if it only reads. */
static bool take_open_flags(change *c, int flags)
{
    const bool exclusive = (flags & O_CREAT) && (flags & O_EXCL);
    c->open_flags = flags;
    c->keeps_link = exclusive;
    if (flags & UNNAMED_FLAG)
        c->kind = CHANGE_UNNAMED;
    else if (exclusive || !(flags & (O_ACCMODE | O_TRUNC)))
        c->kind = CHANGE_MAKE;
    else
        c->kind = flags & O_CREAT ? CHANGE_WRITE : CHANGE_EXISTING;
    return (flags & WRITING_FLAGS) && !(flags & O_PATH);
}

static void add_change(held_call *held, const file_call *call, const __u64 *arguments)
{
    uint64_t flags = call->flags == NO_ARGUMENT ? 0 : arguments[call->flags];
    change c = {call->kind, .keeps_link = call->keeps_link || (flags & AT_SYMLINK_NOFOLLOW)};
    if (call->kind == CHANGE_OPEN_BY_REF && !read_memory(held->process, flags, &flags, sizeof flags))
        flags = O_RDWR;
    if ((call->kind == CHANGE_OPEN || call->kind == CHANGE_OPEN_BY_REF) && !take_open_flags(&c, (int)flags))
        return;
    c.path = path_of(call, arguments, held->process);
    held->changes[held->count++] = c;
}

bool watch_receive(int listener, held_call *held)
{
    struct seccomp_notif notice = {0};
    if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &notice) != 0)
        return false;
    *held = (held_call){listener, notice.id, (pid_t)notice.pid};
    for (const file_call *call = FILE_CALLS; call < FILE_CALLS + FILE_CALL_COUNT; call++)
        if (call->number == notice.data.nr)
            add_change(held, call, notice.data.args);
    return true;
}

/* ---- Answering it ---- */

static void answer(held_call *call, struct seccomp_notif_resp response)
{
    response.id = call->id;
    ioctl(call->listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
    for (unsigned i = 0; i < call->count; i++)
        g_free(call->changes[i].path);
}

void watch_let_pass(held_call *call)
{
    answer(call, (struct seccomp_notif_resp){.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE});
}

void watch_refuse(held_call *call, int cause)
{
    answer(call, (struct seccomp_notif_resp){.error = -cause});
}

void watch_give_file(held_call *call, int file)
{
    const struct seccomp_notif_addfd addition = {.id = call->id,
                                                 .srcfd = (__u32)file,
                                                 .newfd_flags =
                                                     (__u32)(call->changes[0].open_flags & O_CLOEXEC)};
    const int theirs = ioctl(call->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &addition);
    if (theirs < 0)
        watch_refuse(call, errno);
    else
        answer(call, (struct seccomp_notif_resp){.val = theirs});
}
