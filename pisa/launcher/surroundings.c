#include "pisa/launcher/surroundings.h"
#include "base/support/limits.h"
#include "base/support/system/files.h"
#include "base/support/system/path.h"
#include "base/support/system/wire.h"
#include "base/support/text.h"
#include "pisa/runtime/program/channel.h"
#include <errno.h>
#include <fcntl.h>
#include <sys/personality.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ASK_PERSONALITY = -1 };

static surroundings *surroundings_new(void)
{
    surroundings *s = g_new0(surroundings, 1);
    s->arguments = g_array_new(TRUE, TRUE, sizeof(char *));
    s->environment = g_array_new(TRUE, TRUE, sizeof(char *));
    s->inputs = VALUES_NEW(inherited_input);
    return s;
}

void surroundings_free(surroundings *s)
{
    g_array_unref(s->arguments);
    g_array_unref(s->environment);
    g_array_unref(s->inputs);
    g_free(s);
}

static void wire_texts(wire *w, GArray *texts)
{
    wire_length(w, texts);
    EACH_VALUE (const char *, text, texts)
        wire_text(w, text);
}

static void wire_surroundings(wire *w, surroundings *s)
{
    wire_text(w, &s->executable);
    wire_text(w, &s->folder);
    wire_texts(w, s->arguments);
    wire_texts(w, s->environment);
    wire_length(w, s->inputs);
    EACH_VALUE (inherited_input, input, s->inputs) {
        WIRE(w, input->number);
        WIRE(w, input->is_pipe);
        wire_text(w, &input->contents);
    }
    WIRE(w, s->output);
    WIRE(w, s->limits);
    WIRE(w, s->cpus);
    WIRE(w, s->ignored);
    WIRE(w, s->blocked);
    WIRE(w, s->umask);
    WIRE(w, s->personality);
}

surroundings *surroundings_load(const char *path)
{
    g_autoptr(GString) bytes = bytes_load(path, LIMIT_TOOL_OUTPUT_BYTES, NULL);
    g_autoptr(surroundings) s = surroundings_new();
    wire w = {bytes, .reading = true};
    if (bytes)
        wire_surroundings(&w, s);
    return bytes && !w.damaged ? g_steal_pointer(&s) : NULL;
}

/* ---- Noting them ---- */

static bool keep_contents(int descriptor, const char *path, GError **error)
{
    g_autoptr(GString) contents = g_string_new(NULL);
    char buffer[65536];
    for (ssize_t got; (got = read(descriptor, buffer, sizeof buffer)) > 0;) {
        if (contents->len > LIMIT_TOOL_OUTPUT_BYTES)
            return FAIL(error, STATUS_INPUT, "the program's %s is over the limit of %zu MiB. Give it less.",
                        descriptor == STDIN_FILENO ? "standard input" : text_intern("/dev/fd/%d", descriptor),
                        LIMIT_TOOL_OUTPUT_BYTES / MIB);
        g_string_append_len(contents, buffer, got);
    }
    return file_write_bytes(path, contents->str, contents->len, error);
}

static bool is_named(const GPtrArray *arguments, int descriptor)
{
    EACH (char, word, arguments)
        if (g_str_has_suffix(word, text_intern("/fd/%d", descriptor)))
            return true;
    return false;
}

/* A pipe that no argument names may be one that never ends, such as make's for its jobs. */
static bool note_input(surroundings *s, int number, const GPtrArray *arguments, const char *path,
                       GError **error)
{
    struct stat status;
    const int flags = fcntl(number, F_GETFL);
    if (number == STDOUT_FILENO || number == STDERR_FILENO || flags < 0 || fstat(number, &status) != 0 ||
        fcntl(number, F_GETFD) & FD_CLOEXEC)
        return true;
    if (s->inputs->len + 2 > MOST_DESCRIPTORS || number == CHANNEL)
        return FAIL(error, STATUS_INPUT,
                    "the program inherits descriptor %d. Give it at most %d, and none numbered %d.", number,
                    MOST_DESCRIPTORS - 1, CHANNEL);
    inherited_input input = {number, S_ISFIFO(status.st_mode)};
    const bool ends = S_ISREG(status.st_mode) || number == STDIN_FILENO || is_named(arguments, number);
    if (ends && (flags & O_ACCMODE) != O_WRONLY && (input.is_pipe || S_ISREG(status.st_mode)))
        input.contents = text_intern("%s.%d", path, number);
    const bool is_device = S_ISCHR(status.st_mode) && !isatty(number) && (flags & O_ACCMODE) != O_WRONLY;
    g_autofree char *device =
        is_device ? g_file_read_link(text_intern("/proc/self/fd/%d", number), NULL) : NULL;
    input.contents = device ? text_keep(device) : input.contents;
    g_array_append_val(s->inputs, input);
    return !input.contents || device || keep_contents(number, input.contents, error);
}

/* pisa shows what the command prints through one pipe for both streams; and for a program of files, two. */
static output_kind kind_of_output(void)
{
    struct stat output = {0}, errors = {0};
    fstat(STDOUT_FILENO, &output);
    fstat(STDERR_FILENO, &errors);
    if (S_ISREG(output.st_mode))
        return OUTPUT_TO_A_FILE;
    const bool is_the_users = output.st_ino != errors.st_ino && getpgrp() != getpid();
    return S_ISFIFO(output.st_mode) && is_the_users ? OUTPUT_TO_A_PIPE : OUTPUT_SHOWN;
}

/* It would have no writer in later runs. */
static bool check_no_named_pipe(const GPtrArray *arguments, GError **error)
{
    struct stat status;
    EACH (char, word, arguments)
        if (lstat(word, &status) == 0 && S_ISFIFO(status.st_mode))
            return FAIL(
                error, STATUS_INPUT,
                "%s: the program is given a named pipe, which pisa cannot fill again for each run. Give it "
                "a file, its standard input, or bash's <(...).",
                word);
    return true;
}

static void note_process(surroundings *s)
{
    s->output = kind_of_output();
    for (int i = 0; i < RLIM_NLIMITS; i++)
        getrlimit((__rlimit_resource_t)i, &s->limits[i]);
    sched_getaffinity(0, sizeof s->cpus, &s->cpus);
    sigprocmask(SIG_BLOCK, NULL, &s->blocked);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
            sigaddset(&s->ignored, number);
    }
    umask(s->umask = umask(0));
    s->personality = personality((unsigned)ASK_PERSONALITY);
}

static void add_text(GArray *texts, const char *text)
{
    const char *kept = text_keep(text);
    g_array_append_val(texts, kept);
}

bool surroundings_note(const char *path, const char *executable, const GPtrArray *arguments, GError **error)
{
    if (!check_no_named_pipe(arguments, error))
        return false;
    g_autoptr(surroundings) s = surroundings_new();
    g_autofree char *folder = path_of_working_folder();
    s->executable = executable;
    s->folder = folder;
    EACH (char, word, arguments)
        add_text(s->arguments, word);
    for (char **setting = environ; *setting; setting++)
        add_text(s->environment, *setting);
    note_process(s);
    g_autoptr(GPtrArray) descriptors = directory_list("/proc/self/fd", "");
    EACH (char, entry, descriptors)
        if (!note_input(s, (int)g_ascii_strtoll(strrchr(entry, '/') + 1, NULL, 10), arguments, path, error))
            return false;
    g_autoptr(GString) bytes = g_string_new(NULL);
    wire_surroundings(&(wire){bytes}, s);
    return file_write_bytes(path, bytes->str, bytes->len, error);
}

/* ---- Starting from them ---- */

void surroundings_execute(const surroundings *s, bool keeps_cpus)
{
    for (int i = 0; i < RLIM_NLIMITS; i++)
        setrlimit((__rlimit_resource_t)i, &s->limits[i]);
    if (!keeps_cpus)
        sched_setaffinity(0, sizeof s->cpus, &s->cpus);
    for (int number = 1; number < NSIG; number++)
        signal(number, sigismember(&s->ignored, number) == 1 ? SIG_IGN : SIG_DFL);
    sigprocmask(SIG_SETMASK, &s->blocked, NULL);
    umask(s->umask);
    personality((unsigned)s->personality);
    if (chdir(s->folder) == 0)
        execve(s->executable, (char **)(void *)s->arguments->data, (char **)(void *)s->environment->data);
}
