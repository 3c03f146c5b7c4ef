#include "pisa/engine/describe.h"
#include "pisa/engine/verdict.h"
#include "base/support/limits.h"

static void set_size(trial *t, const job *described, size_t size)
{
    result *r = t->result;
    t->facts = described->answer.kernel;
    t->size = size;
    r->size = size;
    r->unit = t->facts.unit;
    r->array_bytes = (double)t->facts.element_bytes * (double)size;
    if (r->array_bytes > (double)LIMIT_ARRAY_BYTES)
        result_refuse(r, RESULT_SKIPPED, STATUS_INPUT,
                      "%s: at n = %zu the arrays of %s are over the limit of %zu MiB. Use a smaller size.",
                      r->file, size, t->kernel, LIMIT_ARRAY_BYTES / MIB);
}

bool trials_describe(GPtrArray *trials, const engine_options *options, const build *emulation,
                     const char *kernel, const size_t *sizes, unsigned count, GError **error)
{
    if (emulation->program->has_main && count)
        return FAIL(error, STATUS_INPUT, "%s: a whole program has no --size. Pass it one with --args.",
                    emulation->program->path);
    trial *first = trial_add(trials, options, emulation, kernel);
    if (emulation->program->has_main) {
        first->size = first->result->size = 1;
        first->result->unit = first->result->functions ? "call" : "run";
        return true;
    }
    g_autoptr(job) j = job_new(first, TASK_DESCRIBE);
    job_add(j, contender_of(ENTRANT_EMULATION, emulation), false);
    if (!jobs_run(&j, 1, error))
        return false;
    if (!verdict_accept(j))
        return true;
    set_size(first, j, count ? sizes[0] : j->answer.kernel.size);
    for (unsigned i = 1; i < count; i++)
        set_size(trial_add(trials, options, emulation, kernel), j, sizes[i]);
    return true;
}

GPtrArray *trials_of_program(const engine_options *options, const build *emulation, const GArray *sizes,
                             GError **error)
{
    g_autoptr(GPtrArray) trials = trial_list_new();
    EACH (char, name, emulation->program->kernels)
        if (!trials_describe(trials, options, emulation, name, (const void *)sizes->data, sizes->len, error))
            return NULL;
    return g_steal_pointer(&trials);
}
