#include "pisa/slurm.h"
#include "reports/record.h"
#include "support/child.h"
#include "support/files.h"
#include "support/text.h"

/* The same command, less what concerns only this end. srun takes other settings from SLURM_* variables. */
static child *job_for(const settings *options, const char *partition)
{
    child *job = child_new("srun", "--exclusive", "--nodes=1", "--ntasks=1", "--cpu-bind=none",
                           "--job-name=pisa", NULL);
    job->remote = true;
    child_addf(job, "--partition=%s", partition);
    child_add(job, own_executable(), options->command, "--json", NULL);
    bool ours = true;
    for (unsigned i = 1; i < options->arguments->len; i++) {
        const char *word = options->arguments->pdata[i];
        ours &= !g_str_equal(word, "--");
        if (ours && text_among(word, "--slurm -o --output"))
            i++;
        else if (!ours || !(g_str_has_prefix(word, "--slurm=") || g_str_has_prefix(word, "--output=")))
            child_add(job, word, NULL);
    }
    return job;
}

static void gather(session *s, const char *partition, const child *job)
{
    json_t *run = record_parse(partition, job->out->str, NULL);
    const bool own_status =
        job->end == CHILD_EXITED && job->code <= STATUS_HOST && (run || strstr(job->err->str, "pisa: "));
    const exit_status earned = own_status                                  ? (exit_status)job->code
                               : strstr(job->err->str, "nvalid partition") ? STATUS_INPUT
                                                                           : STATUS_HOST;
    session_earn(s, earned);
    if (run) {
        put_text(push(s->record, "runs", run), "label", partition);
        EACH_JSON (result, get(run, "results"))
            put_text(push(s->record, "results", json_copy(result)), "partition", partition);
        return;
    }
    g_autofree char *how = child_describe(job);
    json_t *failure = push(s->record, "failures", json_object());
    put_text(failure, "label", partition);
    put_textf(failure, "message",
              "the job %s. 'sinfo' lists the partitions; pisa and the files must be at the same paths "
              "on the node.\n%.2000s",
              how, g_strchomp(job->err->str));
}

bool slurm_run(session *s, GError **error)
{
    const GPtrArray *partitions = s->options->partitions;
    g_autofree char *srun = g_find_program_in_path("srun");
    if (partitions->len == 0)
        return FAIL(error, STATUS_INPUT, "--slurm: no partition is named. 'sinfo' lists them.");
    if (!srun)
        return FAIL(error, STATUS_HOST, "--slurm needs srun. Run pisa on the cluster's login node.");
    g_autoptr(GPtrArray) jobs = child_list_new();
    EACH (char, partition, partitions)
        g_ptr_array_add(jobs, job_for(s->options, partition));
    progress("waiting for %u Slurm jobs", jobs->len);
    if (!child_run_all(jobs, jobs->len, error))
        return false;
    put(s->record, "runs", json_array());
    for (unsigned i = 0; i < jobs->len; i++)
        gather(s, partitions->pdata[i], jobs->pdata[i]);
    return true;
}
