/* `pisa study`: each workload gives a record of its own, here or on the cluster, and those are joined. */
#include "base/support/progress.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/cli/commands.h"
#include "pisa/cli/slurm.h"
#include "pisa/cli/study/unfinished.h"
#include "pisa/serialiser/serialise.h"
#include "reports/studies.h"
#include "reports/study_summary.h"

typedef struct {
    const workload *workload;
    const char *partition, *kept; /* either may be NULL */
    stored_record *record;        /* NULL until it has run */
    child *job;
} task;

static void task_clear(void *data)
{
    task *t = data;
    g_clear_pointer(&t->record, stored_free);
    g_clear_pointer(&t->job, child_free);
}

static stored_record *record_new(const invocation *call)
{
    return serialise(session_conclude(call->session));
}

static void fail_task(const invocation *call, task *t, exit_status status, const char *message)
{
    outcome *found = call->session->outcome;
    found->earned = exit_status_combine(found->earned, status);
    t->record = record_new(call);
    studies_name_workload(t->record, t->workload->name, message);
}

/* One that failed is tried again when the study goes on. */
static bool finish_task(const invocation *call, const task *t, exit_status status, GError **error)
{
    outcome *found = call->session->outcome;
    found->earned = exit_status_combine(found->earned, status);
    return status != STATUS_DONE || unfinished_keep(t->kept, t->record, error);
}

static bool run_here(const invocation *call, const study_plan *plan, task *t, GError **error)
{
    const study_options *given = &t->workload->options->study;
    g_autofree char *earlier = path_enter(plan->folder, error);
    if (!earlier)
        return false;
    g_autoptr(session) s =
        session_new(given, outcome_new("study", call->options->arguments, given->engine.seed));
    g_autoptr(GArray) studies = VALUES_NEW(study);
    g_autoptr(GError) cause = NULL;
    const bool ran = study_workload(s, &plan->cells, studies, &cause);
    g_free(path_enter(earlier, NULL));
    if (!ran && cause->code == STATUS_INTERRUPTED)
        return FAIL(error, STATUS_INTERRUPTED, "%s", cause->message);
    if (!ran) {
        fail_task(call, t, (exit_status)cause->code, cause->message);
        return true;
    }
    t->record = serialise_studies(session_conclude(s), studies);
    studies_name_workload(t->record, t->workload->name, NULL);
    return finish_task(call, t, outcome_status(s->outcome), error);
}

static bool run_all_here(const invocation *call, const study_plan *plan, GArray *tasks, GError **error)
{
    for (unsigned i = 0; i < tasks->len; i++) {
        task *t = &g_array_index(tasks, task, i);
        progress_stage(i + 1, tasks->len);
        if (!t->record && !run_here(call, plan, t, error))
            return false;
    }
    return true;
}

/* Jobs that had ended before an interruption are kept too. */
static bool run_all_on_cluster(const invocation *call, GArray *tasks, GError **error)
{
    g_autoptr(GPtrArray) jobs = g_ptr_array_new();
    EACH_VALUE (task, t, tasks)
        if (!t->record)
            g_ptr_array_add(jobs, t->job = slurm_job(call->options, t->partition,
                                                     text_intern("--workload=%s", t->workload->name)));
    const bool all_ended = slurm_wait(jobs, error);
    EACH_VALUE (task, t, tasks) {
        if (!t->job)
            continue;
        exit_status status;
        t->record = slurm_record(t->job, &status);
        if (!t->record)
            fail_task(call, t, status, slurm_failure(t->job));
        else if (!finish_task(call, t, status, all_ended ? error : NULL))
            return false;
    }
    return all_ended;
}

static bool add_tasks(const invocation *call, const study_plan *plan, const char *partition, GArray *tasks,
                      GError **error)
{
    const GPtrArray *chosen = call->options->workloads;
    const char *host = partition ? partition : call->session->outcome->host.name;
    g_autoptr(GPtrArray) names = strings_new();
    EACH_VALUE (workload, w, plan->workloads) {
        strings_add(names, w->name);
        if (chosen->len > 0 && !strings_have(chosen, w->name))
            continue;
        const char *kept = unfinished_path(call->options, plan, w, host);
        g_array_append_val(tasks, ((task){w, partition, kept, unfinished_load(kept)}));
    }
    EACH (char, name, chosen)
        if (!strings_have(names, name))
            return FAIL(error, STATUS_INPUT, "--workload: the study has no '%s'. %s", name,
                        text_suggest(name, names));
    return true;
}

static stored_record *join(const invocation *call, const study_plan *plan, const GArray *tasks,
                           const char *partition)
{
    stored_record *whole = record_new(call);
    EACH (GPtrArray, set, plan->cells.feature_sets)
        studies_add_set(whole, set);
    EACH_VALUE (map_options, map, plan->cells.sweeps)
        studies_add_sweep(whole, map->mnemonics->pdata[0], map->latencies, map->throughputs);
    EACH_VALUE (task, t, tasks)
        if (t->partition == partition)
            studies_join(whole, t->record);
    studies_sum_up(whole);
    return whole;
}

/* After a run of only some workloads, the whole study can still go on from the others. */
static void choose_what_goes(const invocation *call, const GArray *tasks)
{
    if (call->options->workloads->len == 0) {
        unfinished_list(call->options, call->unfinished);
        return;
    }
    EACH_VALUE (task, t, tasks)
        if (t->kept)
            strings_add(call->unfinished, t->kept);
}

bool command_study(invocation *call, GError **error)
{
    const GPtrArray *partitions = call->options->partitions;
    g_autoptr(study_plan) plan =
        !partitions || slurm_check(partitions, error) ? study_plan_read(call->options, error) : NULL;
    g_autoptr(GArray) tasks = VALUES_NEW(task);
    g_array_set_clear_func(tasks, task_clear);
    for (unsigned i = 0; plan && i < (partitions ? partitions->len : 1); i++)
        if (!add_tasks(call, plan, partitions ? partitions->pdata[i] : NULL, tasks, error))
            return false;
    if (!plan ||
        !(partitions ? run_all_on_cluster(call, tasks, error) : run_all_here(call, plan, tasks, error)))
        return false;
    choose_what_goes(call, tasks);
    if (!partitions || partitions->len == 1) {
        call->record = join(call, plan, tasks, partitions ? partitions->pdata[0] : NULL);
        return true;
    }
    stored_begin_partitions(call->record = record_new(call));
    EACH (char, partition, partitions) {
        g_autoptr(stored_record) one = join(call, plan, tasks, partition);
        stored_add_partition(call->record, partition, one);
    }
    return true;
}
