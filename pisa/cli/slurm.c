#include "pisa/cli/slurm.h"
#include "pisa/serialiser/serialise.h"
#include "base/support/system/files.h"
#include "base/support/pattern.h"
#include "base/support/progress.h"
#include "base/support/text.h"

/* Inside an allocation, Slurm's variables would make srun a step of that job, whatever partition it is given.
 * These are the names to unset, ended by NULL: all but the user's own settings. */
static GPtrArray *variables_of_allocation(void)
{
    static const char SETTINGS[] =
        "SLURM_CONF SLURM_CONF_SERVER SLURM_JWT SLURM_CLUSTERS SLURM_ACCOUNT SLURM_QOS "
        "SLURM_TIMELIMIT SLURM_RESERVATION SLURM_CONSTRAINT SLURM_WCKEY";
    GPtrArray *names = strings_new();
    const bool inside = g_getenv("SLURM_JOB_ID") || g_getenv("SLURM_JOBID");
    g_auto(GStrv) all = g_listenv();
    for (char **name = all; inside && *name; name++)
        if (pattern_matches("^(SLURM|SRUN)", *name) && !text_among(*name, SETTINGS))
            strings_add(names, *name);
    g_ptr_array_add(names, NULL);
    return names;
}

static bool is_for_this_end(const char *word, const char *choice)
{
    const char *name = text_intern("%.*s", (int)strcspn(word, "="), word);
    return text_among(name, "--slurm --output") ||
           (choice && g_str_has_prefix(choice, text_intern("%s=", name)));
}

/* srun takes other settings from SLURM_* variables. */
child *slurm_job(const settings *options, const char *partition, const char *choice)
{
    child *job = child_new("srun", "--exclusive", "--mem=0", "--nodes=1", "--ntasks=1", "--cpu-bind=none",
                           "--job-name=pisa", NULL);
    job->remote = true;
    child_addf(job, "--partition=%s", partition);
    /* A job tells its account under another name than srun reads. */
    if (g_getenv("SLURM_JOB_ACCOUNT") && !g_getenv("SLURM_ACCOUNT"))
        child_addf(job, "--account=%s", g_getenv("SLURM_JOB_ACCOUNT"));
    /* The step of an exclusive job gets only one CPU. A second step within it gets them all. */
    child_add(job, "srun", "--overlap", "--mem=0", "--cpu-bind=none", NULL);
    child_add(job, own_executable(), options->command, "--json", choice, NULL);
    EACH (char, word, options->given)
        if (!is_for_this_end(word, choice))
            child_add(job, word, NULL);
    if (!options->study.tree.build)
        child_add_all(job, options->study.files);
    if (options->study.toolchain.arguments->len > 0)
        child_add(job, "--", NULL);
    child_add_all(job, options->study.toolchain.arguments);
    return job;
}

/* pisa's own status if pisa ran there, and otherwise what srun's failure means. */
static exit_status status_of(const child *job, bool has_record)
{
    if (job->end == CHILD_EXITED && job->code <= STATUS_HOST &&
        (has_record || pattern_matches("^pisa: ", job->err->str)))
        return (exit_status)job->code;
    return strstr(job->err->str, "nvalid partition") ? STATUS_INPUT : STATUS_HOST;
}

/* A site's prolog and epilog may print lines of their own around the record. */
static stored_record *record_in(const char *output)
{
    for (const char *start = output; (start = strstr(start, "{\n")); start++) {
        const char *end = strstr(start, "\n}");
        g_autofree char *text = end ? g_strndup(start, (size_t)(end - start) + 2) : NULL;
        stored_record *run =
            text && (start == output || start[-1] != ' ') ? stored_parse("the job", text, NULL) : NULL;
        if (run)
            return run;
    }
    return NULL;
}

stored_record *slurm_record(const child *job, exit_status *status)
{
    stored_record *run = record_in(job->out->str);
    *status = status_of(job, run != NULL);
    return run;
}

const char *slurm_failure(const child *job)
{
    return text_intern(
        "the job %s. 'sinfo' lists the partitions; pisa and the files must be at the same paths "
        "on the node.\n%.2000s",
        child_describe(job), g_strchomp(job->err->str));
}

bool slurm_check(const GPtrArray *partitions, GError **error)
{
    g_autofree char *srun = g_find_program_in_path("srun");
    if (partitions->len == 0)
        return FAIL(error, STATUS_INPUT, "--slurm: no partition is named. 'sinfo' lists them.");
    return srun || FAIL(error, STATUS_HOST, "--slurm needs srun. Run pisa on the cluster's login node.");
}

bool slurm_wait(GPtrArray *jobs, GError **error)
{
    g_autoptr(GPtrArray) unset = variables_of_allocation();
    EACH (child, job, jobs)
        job->settings = (const char *const *)unset->pdata;
    progress("waiting for %u Slurm jobs", jobs->len);
    return jobs->len == 0 || child_run_all(jobs, jobs->len, error);
}

static void gather(invocation *call, const char *partition, const child *job)
{
    exit_status status;
    g_autoptr(stored_record) run = slurm_record(job, &status);
    outcome *found = call->session->outcome;
    found->earned = exit_status_combine(found->earned, status);
    if (run)
        stored_add_partition(call->record, partition, run);
    else
        stored_add_failure(call->record, partition, slurm_failure(job));
}

bool slurm_run(invocation *call, GError **error)
{
    const GPtrArray *partitions = call->options->partitions;
    g_autoptr(GPtrArray) jobs = child_list_new();
    EACH (char, partition, partitions)
        g_ptr_array_add(jobs, slurm_job(call->options, partition, NULL));
    if (!slurm_check(partitions, error) || !slurm_wait(jobs, error))
        return false;
    call->record = serialise(session_conclude(call->session));
    stored_begin_partitions(call->record);
    for (unsigned i = 0; i < jobs->len; i++)
        gather(call, partitions->pdata[i], jobs->pdata[i]);
    return true;
}
