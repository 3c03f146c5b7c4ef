#include "pisa/runner/runner.h"
#include "support/limits.h"
#include "support/text.h"
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

/* When the child's main began and when it exited. Starting and ending the process are not timed. */
static double *times;

static size_t one_run(size_t n)
{
    (void)n;
    return 1;
}

void program_load(subject *s)
{
    s->kernel = (pisa_kernel){.size = 8, .words = 1, .unit = "run", .work = one_run};
    s->main = (int (*)(int, char **, char **))(void *)(s->base + get_integer(s->request, "main"));
    s->output = g_string_new(NULL);
    times = times ? times : runner_map(2 * sizeof *times);
}

static void note_exit(void)
{
    times[1] = runner_now();
}

G_GNUC_NORETURN static void be_the_program(const subject *s, int output)
{
    g_autofree char *line = g_strconcat("program ", get_text(s->request, "arguments"), NULL);
    int argc = 0;
    char **argv = NULL;
    g_shell_parse_argv(line, &argc, &argv, NULL);
    dup2(output, STDOUT_FILENO);
    close(output);
    atexit(note_exit);
    subject_set_alarm(s->timeout);
    times[0] = runner_now();
    exit(s->main(argc, argv, environ));
}

static void capture(subject *s, int from, pid_t program)
{
    char buffer[65536];
    g_string_truncate(s->output, 0);
    for (ssize_t got; (got = read(from, buffer, sizeof buffer)) > 0;) {
        if (s->output->len > LIMIT_KERNEL_OUTPUT_BYTES) {
            kill(program, SIGKILL);
            runner_refuse("its %s build prints more than the limit of %zu MiB. Print a checksum instead.",
                          s->label, LIMIT_KERNEL_OUTPUT_BYTES / MIB);
        }
        g_string_append_len(s->output, buffer, got);
    }
    close(from);
}

double program_run(subject *s)
{
    int ends[2] = {-1, s->captures ? -1 : open("/dev/null", O_WRONLY)};
    times[1] = runner_now();
    const pid_t program = s->captures && pipe(ends) != 0 ? -1 : fork();
    if (program < 0)
        runner_refuse("it cannot be started. Raise the limits on processes and open files.");
    if (program == 0)
        be_the_program(s, ends[1]);
    close(ends[1]);
    if (s->captures)
        capture(s, ends[0], program);
    int status = 0;
    waitpid(program, &status, 0);
    if (stage->diverged)
        _exit(STATUS_KERNEL);
    if (WIFSIGNALED(status)) { /* pisa learns of its end from ours */
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
    s->exit_status = WEXITSTATUS(status);
    return (times[1] > times[0] ? times[1] : runner_now()) - times[0];
}

/* Zero bytes are spelt out, so that binary output is compared whole. */
static GPtrArray *compared_lines(const subject *s)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < s->output->len; i++)
        if (s->output->str[i])
            g_string_append_c(text, s->output->str[i]);
        else
            g_string_append(text, "\\0");
    g_autoptr(GRegex) ignored =
        get(s->request, "ignore") ? g_regex_new(get_text(s->request, "ignore"), G_REGEX_RAW, 0, NULL) : NULL;
    GPtrArray *lines = text_lines(text->str);
    EACH (char, line, lines)
        if (ignored && g_regex_match(ignored, line, 0, NULL))
            *line = '\0';
    return lines;
}

json_t *program_mismatch(const subject *expected, const subject *found)
{
    json_t *mismatch = json_object();
    g_autoptr(GPtrArray) first = compared_lines(expected);
    g_autoptr(GPtrArray) second = compared_lines(found);
    for (unsigned i = 0; i < MAX(first->len, second->len); i++) {
        const char *a = i < first->len ? first->pdata[i] : "(nothing)",
                   *b = i < second->len ? second->pdata[i] : "(nothing)";
        if (g_str_equal(a, b))
            continue;
        put_textf(mismatch, "what", "line %u of the output", i + 1);
        put_text(mismatch, "expected", a);
        put_text(mismatch, "found", b);
        return mismatch;
    }
    put_text(mismatch, "what", "the exit status");
    put_textf(mismatch, "expected", "%d", expected->exit_status);
    put_textf(mismatch, "found", "%d", found->exit_status);
    if (expected->exit_status == found->exit_status)
        g_clear_pointer(&mismatch, json_decref);
    return mismatch;
}
