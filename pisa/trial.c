#include "pisa/job.h"
#include "support/limits.h"
#include "support/text.h"

static void contender_free(contender *c)
{
    g_free(c->label);
    g_free(c);
}

GPtrArray *contenders_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)contender_free);
}

contender *contenders_add(GPtrArray *list, const char *label, const build *b, const char *entry)
{
    contender *c = g_new(contender, 1);
    *c = (contender){g_strdup(label), b, entry, NULL, false};
    g_ptr_array_add(list, c);
    return c;
}

static void trial_free(trial *t)
{
    json_decref(t->result);
    json_decref(t->fields);
    g_hash_table_unref(t->counts);
    g_free(t);
}

static trial *trial_add(GPtrArray *trials, const build *emulation, const char *kernel)
{
    const program *p = emulation->program;
    trial *t = g_new(trial, 1);
    *t = (trial){p->session,
                 emulation,
                 kernel,
                 .effort = 1,
                 .result = json_object(),
                 .counts = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)json_decref)};
    json_t *result = t->result;
    put_text(result, "kernel", kernel);
    put_text(result, "file", p->path);
    put(result, "size", NULL);
    put_text(result, "unit", "element");
    put(result, "features", new_strings(p->features));
    put_text(result, "status", "ok");
    put(result, "sites", json_object());
    put(result, "ns_per_unit", json_pack("{snsnsnsn}", "baseline", "own_baseline", "proxy", "cautious"));
    put(result, "speedup", NULL);
    put(result, "warnings", json_array());
    put(result, "extensions", json_array());
    EACH (description, extension, p->extensions)
        push(result, "extensions", new_text(extension->name));
    g_autoptr(GPtrArray) flags = strings_new();
    strings_extend(flags, p->flags);
    program_target_flags(p, !p->missing, flags);
    strings_extend(flags, p->user_flags);
    put(result, "flags", new_strings(flags));
    g_ptr_array_add(trials, t);
    return t;
}

static void set_size(trial *t, json_t *fields, size_t size)
{
    t->fields = json_incref(fields);
    t->size = size;
    put_integer(t->result, "size", t->emulation->program->whole ? 1 : (json_int_t)size);
    put_text(t->result, "unit", get_text(fields, "unit"));
    const double bytes = get_number(fields, "element_bytes") * (double)size;
    put_number(t->result, "array_bytes", bytes);
    if (bytes > (double)LIMIT_ARRAY_BYTES)
        session_refuse(t->session, t->result, "skipped", STATUS_INPUT,
                       "%s: at n = %zu the arrays of %s are over the limit of %zu MiB. Use a smaller size.",
                       t->emulation->program->path, size, t->kernel, LIMIT_ARRAY_BYTES / MIB);
}

bool trials_add(GPtrArray *trials, const build *emulation, const char *kernel, const size_t *sizes,
                unsigned count, GError **error)
{
    if (emulation->program->whole && count)
        return FAIL(error, STATUS_INPUT, "%s: a whole program has no --size. Pass it one with --args.",
                    emulation->program->path);
    trial *first = trial_add(trials, emulation, kernel);
    g_autoptr(job) j = job_new(first, "describe");
    job_add(j, &(contender){.label = "emulate", emulation, "run"}, false);
    if (!jobs_run(&j, 1, error))
        return false;
    if (!job_accept(j))
        return true;
    set_size(first, j->answer, count ? sizes[0] : (size_t)get_integer(j->answer, "size"));
    for (unsigned i = 1; i < count; i++)
        set_size(trial_add(trials, emulation, kernel), j->answer, sizes[i]);
    return true;
}

GPtrArray *trial_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)trial_free);
}

GPtrArray *trials_new(const build *emulation, GError **error)
{
    const GArray *sizes = emulation->program->session->options->sizes;
    g_autoptr(GPtrArray) trials = trial_list_new();
    EACH (char, name, emulation->program->kernels)
        if (!trials_add(trials, emulation, name, (const void *)sizes->data, sizes->len, error))
            return NULL;
    return g_steal_pointer(&trials);
}

bool trial_alive(const trial *t)
{
    return text_is(t->result, "status", "ok");
}

bool trial_check(trial *t, const GPtrArray *correct, GError **error)
{
    if (!trial_alive(t))
        return true;
    progress("checking %s at n = %zu", t->kernel, t->size);
    g_autoptr(GPtrArray) contenders = contenders_new();
    if (get_flag(t->fields, "reference"))
        contenders_add(contenders, "reference", t->emulation, "reference");
    contenders_add(contenders, "emulate", t->emulation, "run");
    EACH (contender, c, correct)
        contenders_add(contenders, c->label, c->build, c->entry)->kernel = c->kernel;

    g_autoptr(job) j = job_new(t, "check");
    put(j->request, "constants", build_constants(((contender *)correct->pdata[0])->build));
    EACH (contender, c, contenders)
        job_add(j, c, false);
    if (!jobs_run(&j, 1, error))
        return false;
    if (!job_accept(j))
        return true;

    json_t *check = put(t->result, "check", json_object());
    put(check, "whole_program", json_boolean(t->emulation->program->whole));
    put_integer(check, "elements", get_integer(j->answer, "rounds") * (json_int_t)t->size);
    EACH (contender, c, contenders)
        push(check, "builds", new_text(c->label));
    put_integer(t->result, "units", get_integer(j->answer, "units"));
    if (get_integer(j->answer, "exit_status") != 0)
        put_warning(t->result, "exit-status",
                    "The program exits with status %lld in every build. If that is an error, its real "
                    "work was not timed; give it what it needs with --args.",
                    get_integer(j->answer, "exit_status"));
    if (get_integer(j->answer, "units") <= 0)
        session_refuse(t->session, t->result, "skipped", STATUS_INPUT,
                       "%s: the .work of %s gives no units at n = %zu. Return how many one call does.",
                       t->emulation->program->path, t->kernel, t->size);
    else if (t->emulation->program->whole && !get_flag(j->answer, "writes"))
        put_warning(t->result, "no-output",
                    "The program prints nothing that is compared, so the check rests on its exit status. "
                    "Print its results.");
    else if (!get_flag(j->answer, "writes"))
        put_warning(t->result, "no-output",
                    "%s never changes its outputs, so the check proves nothing. "
                    "Write the results to d->out.",
                    t->kernel);
    return true;
}
