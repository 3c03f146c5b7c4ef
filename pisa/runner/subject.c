#include "pisa/runner/runner.h"
#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

void subject_set_alarm(double seconds)
{
    const struct itimerval timer = {
        .it_value = {.tv_sec = (time_t)seconds, .tv_usec = (suseconds_t)(seconds * 1e6) % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

/* From here until the alarm is cleared, whatever goes wrong is the subject's doing. */
static void enter(const subject *s, const char *phase)
{
    g_strlcpy(stage->subject, s->label, sizeof stage->subject);
    g_strlcpy(stage->phase, phase, sizeof stage->phase);
    subject_set_alarm(s->timeout);
}

/* Two subjects from one build must not share its globals, so each loads a copy. */
static void *load_copy(const char *path)
{
    g_autofree char *bytes = NULL;
    gsize length;
    int copy = memfd_create("pisa-build", MFD_CLOEXEC);
    if (copy < 0 || !g_file_get_contents(path, &bytes, &length, NULL) ||
        write(copy, bytes, length) != (ssize_t)length)
        runner_refuse("its build cannot be copied into memory. Raise the limits on memory and open files.");
    g_autofree char *name = g_strdup_printf("/proc/self/fd/%d", copy);
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        runner_refuse("its build cannot be loaded: %s. Check the libraries and flags after --.", dlerror());
    return library;
}

static void read_kernel(subject *s)
{
    g_autofree char *name = g_strconcat("pisa_kernel_", get_text(s->request, "kernel"), NULL);
    const pisa_kernel *found = dlsym(s->library, name);
    if (!found)
        runner_refuse("the %s build does not declare it. Keep PISA_KERNEL outside any #if.", s->label);
    pisa_kernel *k = &s->kernel;
    *k = *found;
    k->size = k->size ? k->size : 1024;
    k->words = k->words ? k->words : 1;
    k->unit = k->unit ? k->unit : "element";
    if (k->inputs < 0 || k->inputs > PISA_MAX_ARRAYS || k->outputs < 1 || k->outputs > PISA_MAX_ARRAYS)
        runner_refuse(
            "it has .inputs = %d and .outputs = %d. Give at most %d of each, and at least one output.",
            k->inputs, k->outputs, PISA_MAX_ARRAYS);
    if (k->size % 8 || k->words > UINT32_MAX)
        runner_refuse(
            "it has .size = %zu and .words = %zu. Give a size that is a multiple of 8, and few words.",
            k->size, k->words);
    s->run = text_is(s->request, "entry", "reference")  ? k->reference
             : text_is(s->request, "entry", "baseline") ? k->baseline
                                                        : k->run;
    if (!s->run)
        runner_refuse("its fields differ between builds. Keep PISA_KERNEL outside any #if.");
}

subject *subjects_load(const json_t *request)
{
    const json_t *list = get(request, "subjects");
    subject *all = g_new0(subject, json_array_size(list) + 1);
    EACH_JSON (item, list) {
        subject *s = &all[item_index];
        *s = (subject){.label = get_text(item, "label"), .request = item};
        s->timeout = get_number(request, "timeout") * (double)get_integer(item, "patience");
        enter(s, "loading");
        s->library = load_copy(get_text(item, "library"));
        struct link_map *map = NULL;
        dlinfo(s->library, RTLD_DI_LINKMAP, &map);
        s->base = (char *)map->l_addr;
        s->captures = !text_is(request, "task", "time");
        (get(item, "main") ? program_load : read_kernel)(s);
        subject_set_alarm(0);
    }
    return all;
}

void subject_prepare(subject *s)
{
    srand(1); /* the builds share the C library's generators */
    srand48(1);
    if (!s->kernel.prepare)
        return;
    enter(s, "prepare");
    s->kernel.prepare(&s->data);
    if (s->data.refusal)
        runner_refuse("it refuses n = %zu: %s", s->data.n, s->data.refusal);
    subject_set_alarm(0);
}

void subject_release(subject *s)
{
    if (!s->kernel.release)
        return;
    enter(s, "release");
    s->kernel.release(&s->data);
    subject_set_alarm(0);
}

double subject_run(subject *s, size_t calls)
{
    void (*const run)(pisa_data *) = s->run;
    enter(s, "run");
    double taken = 0;
    if (s->main) {
        subject_set_alarm(0); /* the child sets its own */
        while (calls-- > 0)
            taken += program_run(s);
        return taken;
    }
    const double start = runner_now();
    for (size_t i = 0; i < calls; i++)
        run(&s->data);
    taken = runner_now() - start;
    subject_set_alarm(0);
    return taken;
}
