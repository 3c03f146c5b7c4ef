#include "base/support/system/child.h"
#include "base/support/system/files.h"
#include "base/support/system/interrupt.h"
#include "base/support/limits.h"
#include "base/support/progress.h"
#include "base/support/system/processors.h"
#include "base/support/system/space.h"
#include "base/support/text.h"
#include <fcntl.h>
#include <glib-unix.h>
#include <poll.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>

/* Time between SIGTERM and SIGKILL, in which srun cancels its job. */
enum { GRACE_MICROSECONDS = 2000000, KILL_TRIES = 200, NOT_FENCED = 126, LAST_LINES = 20 };

typedef struct {
    child *process;
    GPid pid;
    int pipes[2];
    int socket, listener; /* of its fence, or -1 */
    gint64 deadline;
    bool stopping;
} running;

static void add_list(child *process, va_list arguments)
{
    for (const char *word; (word = va_arg(arguments, const char *));)
        strings_add(process->argv, word);
}

child *child_new(const char *program, ...)
{
    child *process = g_new0(child, 1);
    process->argv = strings_new();
    process->out = g_string_new(NULL);
    process->err = g_string_new(NULL);
    process->stopped = VALUES_NEW(stopped_write);
    process->output_limit = LIMIT_TOOL_OUTPUT_BYTES;
    strings_add(process->argv, program);
    va_list arguments;
    va_start(arguments, program);
    add_list(process, arguments);
    va_end(arguments);
    return process;
}

child *child_copy(const child *like)
{
    child *process = child_new(like->argv->pdata[0], NULL);
    for (unsigned i = 1; i < like->argv->len; i++)
        strings_add(process->argv, like->argv->pdata[i]);
    process->folder = like->folder;
    process->settings = like->settings;
    process->fence = like->fence;
    process->timeout = like->timeout;
    process->memory_limit = like->memory_limit;
    return process;
}

child *child_of_shell(const char *command, const char *folder)
{
    child *process = child_new("/bin/sh", "-c", command, NULL);
    process->folder = folder;
    process->users = true;
    return process;
}

void child_free(child *process)
{
    g_ptr_array_unref(process->argv);
    g_string_free(process->out, TRUE);
    g_string_free(process->err, TRUE);
    g_array_unref(process->stopped);
    g_free(process);
}

GPtrArray *child_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)child_free);
}

void child_add(child *process, ...)
{
    va_list arguments;
    va_start(arguments, process);
    add_list(process, arguments);
    va_end(arguments);
}

void child_addf(child *process, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(process->argv, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void child_add_all(child *process, const GPtrArray *arguments)
{
    strings_extend(process->argv, arguments);
}

static void in_child(void *data)
{
    const running *slot = data;
    const child *process = slot->process;
    const size_t limit = process->memory_limit;
    if (limit) {
        setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit, limit});
    }
    const struct rlimit no_core = {0, 0};
    if (process->users) {
        setsid();
        dup2(STDOUT_FILENO, STDERR_FILENO);
    } else {
        setpgid(0, 0);
    }
    if (process->input)
        dup2(open(process->input, O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &no_core);
    if (process->fence && !fence_enter(process->fence, process->timed, slot->socket)) {
        dprintf(STDERR_FILENO, "It was not started, since its fence could not be put up: %m\n");
        _exit(NOT_FENCED);
    }
}

GPtrArray *command_words(const char *program)
{
    GPtrArray *words = strings_new();
    g_auto(GStrv) parsed = NULL;
    if (!strpbrk(program, " \t") || g_file_test(program, G_FILE_TEST_EXISTS) ||
        !g_shell_parse_argv(program, NULL, &parsed, NULL))
        strings_add(words, program);
    for (char **word = parsed; word && *word; word++)
        strings_add(words, *word);
    return words;
}

GPtrArray *child_words(const child *process)
{
    GPtrArray *words = command_words(process->argv->pdata[0]);
    for (unsigned i = 1; i < process->argv->len; i++)
        strings_add(words, process->argv->pdata[i]);
    g_ptr_array_add(words, NULL);
    return words;
}

static char **with_setting(char **environment, const char *setting)
{
    g_autofree char *name = g_strndup(setting, strcspn(setting, "="));
    const char *value = strchr(setting, '=');
    return value ? g_environ_setenv(environment, name, value + 1, TRUE)
                 : g_environ_unsetenv(environment, name);
}

static char **environment_for(const child *process)
{
    char **environment = g_get_environ();
    /* A killed compiler cannot remove its temporary files, so they go where ours do. */
    if (scratch_directory() && !process->remote)
        environment = g_environ_setenv(environment, "TMPDIR", scratch_directory(), TRUE);
    for (unsigned i = 0; process->fence && i < process->fence->settings->len; i++)
        environment = with_setting(environment, process->fence->settings->pdata[i]);
    for (const char *const *setting = process->settings; setting && *setting; setting++)
        environment = with_setting(environment, *setting);
    return environment;
}

static bool start(running *slot, child *process)
{
    g_auto(GStrv) environment = environment_for(process);
    g_autoptr(GPtrArray) argv = child_words(process);
    int sockets[2] = {-1, -1};
    if (process->fence)
        socketpair(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0, sockets);

    *slot = (running){.process = process, .socket = sockets[1], .listener = -1};
    process->end = CHILD_EXITED;
    g_autoptr(GError) error = NULL;
    const bool started = g_spawn_async_with_pipes(
        process->folder, (char **)argv->pdata, environment, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD,
        in_child, slot, &slot->pid, NULL, &slot->pipes[0], &slot->pipes[1], &error);
    if (sockets[0] >= 0) {
        slot->listener = started ? fence_listener(sockets[0]) : -1;
        close(sockets[0]);
        close(sockets[1]);
    }
    if (!started) {
        process->end = CHILD_NOT_STARTED;
        const char *reason = strrchr(error->message, '(');
        g_string_assign(process->err, reason ? reason : error->message);
        return false;
    }
    process->group = slot->pid;
    for (int i = 0; i < 2; i++)
        g_unix_set_fd_nonblocking(slot->pipes[i], TRUE, NULL);
    slot->deadline =
        process->timeout > 0 ? g_get_monotonic_time() + (gint64)(process->timeout * 1e6) : G_MAXINT64;
    return true;
}

static void stop(running *slot, child_end why)
{
    if (slot->stopping)
        return;
    slot->stopping = true;
    slot->process->end = why;
    slot->deadline = g_get_monotonic_time() + GRACE_MICROSECONDS;
    kill(-slot->pid, SIGTERM);
}

/* Reads a bounded amount, so that a child that never stops printing cannot hold the loop. */
static void drain(running *slot)
{
    child *process = slot->process;
    GString *sinks[2] = {process->out, process->err};
    char buffer[65536];
    for (int i = 0; i < 2; i++)
        for (int reads = 0; slot->pipes[i] >= 0 && reads < 32; reads++) {
            ssize_t got = read(slot->pipes[i], buffer, sizeof buffer);
            if (got < 0)
                break;
            if (got == 0) {
                close(slot->pipes[i]);
                slot->pipes[i] = -1;
            } else if (sinks[i]->len + (size_t)got <= process->output_limit) {
                g_string_append_len(sinks[i], buffer, got);
            } else if (!process->discard_excess) {
                stop(slot, CHILD_FLOODED);
            }
        }
}

static const char *from_line_before_end(const GString *text, unsigned lines)
{
    enum { MOST_BYTES = 4000 };
    size_t at = text->len;
    while (at > 0 && text->len - at < MOST_BYTES &&
           (at == text->len || text->str[at - 1] != '\n' || --lines > 0))
        at--;
    return text->str + at;
}

const char *child_last_lines(const child *process)
{
    g_autofree char *text = g_utf8_make_valid(from_line_before_end(process->out, LAST_LINES), -1);
    return text_keep(g_strchomp(text));
}

static void show_activity(const child *process)
{
    const char *line = from_line_before_end(process->out, 1);
    g_autofree char *plain = g_strndup(line, strcspn(line, "\r\n\033"));
    progress("%s: %s", process->activity, plain);
}

/* Ninja, for one, gives each job a process group of its own. Gives whether any was still running. */
static bool kill_session(GPid leader)
{
    bool found = false;
    g_autoptr(GPtrArray) entries = directory_list("/proc", "");
    EACH (char, entry, entries) {
        const pid_t pid = (pid_t)g_ascii_strtoll(entry + strlen("/proc/"), NULL, 10);
        g_autofree char *path = g_strconcat(entry, "/stat", NULL), *status = NULL;
        if (pid > 0 && getsid(pid) == leader && g_file_get_contents(path, &status, NULL, NULL) &&
            !g_strrstr(status, ") Z "))
            found |= kill(pid, SIGKILL) == 0;
    }
    return found;
}

/* Advances one child; true once it has been reaped. */
static bool tend(running *slot)
{
    drain(slot);
    if (slot->process->activity)
        show_activity(slot->process);
    if (interrupt_caught())
        stop(slot, CHILD_KILLED);
    if (g_get_monotonic_time() > slot->deadline) {
        if (slot->stopping)
            kill(-slot->pid, SIGKILL);
        stop(slot, CHILD_TIMED_OUT);
    }

    /* Left unreaped, the leader keeps the group's number ours while we kill what it left behind. */
    siginfo_t info = {0};
    if (waitid(P_PID, (id_t)slot->pid, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid == 0)
        return false;
    kill(-slot->pid, SIGKILL);
    for (int tries = 0; slot->process->users && tries < KILL_TRIES && kill_session(slot->pid); tries++)
        g_usleep(GRACE_MICROSECONDS / KILL_TRIES);
    drain(slot);
    waitpid(slot->pid, NULL, 0);
    for (int i = 0; i < 2; i++)
        if (slot->pipes[i] >= 0)
            close(slot->pipes[i]);
    if (slot->listener >= 0)
        close(slot->listener);
    slot->process->code = info.si_status;
    if (!slot->stopping)
        slot->process->end = info.si_code == CLD_EXITED ? CHILD_EXITED : CHILD_KILLED;
    return true;
}

/* Answers any call at which a fence holds a child. */
static void wait_for_news(running *slots, unsigned count)
{
    enum { LISTENER = 2, WATCHED };
    g_autofree struct pollfd *watched = g_new0(struct pollfd, WATCHED * (size_t)count);
    struct timespec patience = {.tv_nsec = 100000000};
    for (unsigned i = 0; i < count; i++) {
        for (unsigned j = 0; j < WATCHED; j++)
            watched[WATCHED * i + j] = (struct pollfd){
                .fd = j == LISTENER ? slots[i].listener : slots[i].pipes[j], .events = POLLIN};
        if (slots[i].pipes[0] < 0 && slots[i].pipes[1] < 0)
            patience.tv_nsec = 200000; /* it is on its way out */
    }
    ppoll(watched, WATCHED * (nfds_t)count, &patience, NULL);
    for (unsigned i = 0; i < count; i++)
        if (watched[WATCHED * i + LISTENER].revents & POLLIN)
            gate_answer(slots[i].process->fence, slots[i].listener,
                        slots[i].process->users || slots[i].process->lent_unnamed ? 0 : slots[i].pid,
                        slots[i].process->stopped);
}

/* Whatever else a child's failure seems to mean, it is not the fault of the user's code then. */
static bool check_room(const child *process, GError **error)
{
    if (child_succeeded(process) || process->remote || process->memory_limit || !scratch_directory())
        return true;
    const GString *said = process->users ? process->out : process->err;
    const char *last_words = from_line_before_end(said, LAST_LINES);
    const int cause = space_lacked(process->end == CHILD_KILLED ? process->code : 0, last_words);
    if (cause == 0)
        return true;
    g_autoptr(GError) lack = NULL;
    const char *how = child_describe(process);
    g_autofree char *text = g_utf8_make_valid(last_words, -1);
    file_write_failed(scratch_directory(), cause, &lack);
    return FAIL(error, STATUS_HOST, "%s\n%s %s%s%s", lack->message, (char *)process->argv->pdata[0], how,
                *g_strchomp(text) ? ":\n" : ".", text);
}

bool child_run_all(GPtrArray *children, unsigned at_once, GError **error)
{
    if (at_once == 0)
        at_once = processors_usable();
    g_autofree running *slots = g_new0(running, at_once);
    unsigned active = 0;
    for (unsigned next = 0; active > 0 || (next < children->len && !interrupt_caught());) {
        while (active < at_once && next < children->len && !interrupt_caught())
            active += start(&slots[active], children->pdata[next++]);
        if (active > 0)
            wait_for_news(slots, active);
        for (unsigned i = active; i-- > 0;)
            if (tend(&slots[i]))
                slots[i] = slots[--active];
    }
    if (!interrupt_check(error))
        return false;
    EACH (child, process, children)
        if (!check_room(process, error))
            return false;
    return true;
}

bool child_run(child *process, GError **error)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, process);
    return child_run_all(one, 1, error);
}

bool child_succeeded(const child *process)
{
    return process->end == CHILD_EXITED && process->code == 0;
}

const char *child_describe(const child *process)
{
    switch (process->end) {
    case CHILD_EXITED:
        return text_intern("exited with status %d", process->code);
    case CHILD_KILLED:
        return text_intern("was killed by signal %d (%s)", process->code, g_strsignal(process->code));
    case CHILD_TIMED_OUT:
        return text_intern("did not finish in %g s", process->timeout);
    case CHILD_FLOODED:
        return text_intern("printed more than the limit of %zu MiB", process->output_limit / MIB);
    default:
        return text_intern("could not be started %s", process->err->str);
    }
}
