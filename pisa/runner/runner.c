#include "pisa/runner/runner.h"
#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

runner_stage *stage;
static char *answer_path;

/* A kernel's destructors and exit handlers are not ours to run. */
G_GNUC_NORETURN static void finish(const json_t *answer)
{
    fflush(NULL);
    _exit(json_dump_file(answer, answer_path, JSON_COMPACT) == 0 ? 0 : 1);
}

void runner_refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    json_t *answer = json_object();
    put_text(answer, "refusal", g_strdup_vprintf(format, arguments));
    va_end(arguments);
    finish(answer);
}

void *runner_map(size_t bytes)
{
    void *memory =
        mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        runner_refuse("there is not enough memory. Raise the memory limit, or use a smaller --size.");
    return memory;
}

double runner_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    static time_t epoch;
    epoch = epoch ? epoch : now.tv_sec;
    return (double)(now.tv_sec - epoch) * 1e9 + (double)now.tv_nsec;
}

static json_t *task_describe(const subject *s)
{
    json_t *answer = json_object();
    put_integer(answer, "size", (json_int_t)s->kernel.size);
    put_integer(answer, "element_bytes",
                (json_int_t)(s->kernel.words * sizeof(uint64_t)) * (s->kernel.inputs + s->kernel.outputs));
    put_text(answer, "unit", s->kernel.unit);
    put(answer, "reference", json_boolean(s->kernel.reference));
    put(answer, "baseline", json_boolean(s->kernel.baseline));
    return answer;
}

/* Moves to the turn-th of the CPUs that we may use, counting round. */
static void pin(json_int_t turn)
{
    cpu_set_t allowed, chosen;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    turn %= CPU_COUNT(&allowed);
    CPU_ZERO(&chosen);
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed) && turn-- == 0)
            CPU_SET(cpu, &chosen);
    sched_setaffinity(0, sizeof chosen, &chosen);
}

int runner_main(const char *request_path)
{
    answer_path = g_strconcat(request_path, ".answer", NULL);
    g_autofree char *stage_path = g_strconcat(request_path, ".stage", NULL);
    const json_t *request = json_load_file(request_path, 0, NULL);
    int file = request ? open(stage_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (file < 0 || ftruncate(file, sizeof *stage) != 0)
        return STATUS_INPUT;
    stage = mmap(NULL, sizeof *stage, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    if (stage == MAP_FAILED)
        return STATUS_HOST;

    if (get(request, "turn"))
        pin(get_integer(request, "turn"));
    arena_watch_faults();
    subject *all = subjects_load(request);
    if (text_is(request, "task", "describe"))
        finish(task_describe(all));
    if (text_is(request, "task", "check"))
        finish(task_check(request, all));
    finish(text_is(request, "task", "audit") ? task_audit(request, all) : task_time(request, all));
}
