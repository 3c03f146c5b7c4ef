#include "pisa/engine/job.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <glib/gstdio.h>

/* Emulated, traced and recorded code is many times slower than the kernel that --timeout speaks of. */
enum { SLOW_BUILD_PATIENCE = 20 };

job *job_without_trial(runner_task task)
{
    job *j = g_new(job, 1);
    *j = (job){NULL, request_new(task), g_ptr_array_new(), scratch_path("request"), .answer = answer_new()};
    return j;
}

job *job_new(trial *t, runner_task task)
{
    job *j = job_without_trial(task);
    j->trial = t;
    j->request.inputs.size = t->size;
    j->request.inputs.seed = (uint64_t)t->options->seed;
    j->request.program.start = t->emulation->program->start;
    j->request.program.check_command = t->options->check_command;
    j->request.program.times_functions = t->result->functions != NULL;
    j->request.program.known = t->program;
    j->request.program.ignored_lines = t->options->ignored_lines;
    return j;
}

void job_free(job *j)
{
    request_clear(&j->request);
    answer_clear(&j->answer);
    g_ptr_array_unref(j->libraries);
    g_clear_pointer(&j->process, child_free);
    g_free(j->path);
    g_free(j);
}

static const char *files_of(const image *parts, const build_recipe *r)
{
    g_autoptr(GPtrArray) pairs = strings_new();
    EACH_VALUE (recipe_module, module, r->modules) {
        strings_add(pairs, parts->path);
        strings_add(pairs, module->place);
        parts = parts->next;
    }
    return strings_quote(pairs);
}

void job_add_native(job *j)
{
    const subject_request subject = {"native", .timeout = j->trial->options->timeout};
    g_array_append_val(j->request.subjects, subject);
    g_ptr_array_add(j->libraries, NULL);
}

void job_add_copy(job *j, contender c, image *library, bool replays)
{
    const bool traced = library == c.build->traced;
    const build_findings *found = findings_of(j->trial->findings, c.build);
    const bool has_main = c.build->program->has_main;
    const bool slow = traced || replays || j->request.task == TASK_AUDIT ||
                      j->request.task == TASK_REHEARSE || (has_main && c.entrant == ENTRANT_EMULATION);
    const subject_request subject = {
        .label = c.label,
        .library = library->path,
        .kernel = c.kernel ? c.kernel : j->trial->kernel,
        .entry = c.entry,
        .files = has_main ? files_of(library, c.build->program->recipe) : NULL,
        .timeout = j->trial->options->timeout * (slow ? SLOW_BUILD_PATIENCE : 1),
        .replays = replays,
        .flushes = found && found->flushes && j->request.task == TASK_TIME,
        .projected = build_is_projected(c.build),
    };
    g_array_append_val(j->request.subjects, subject);
    g_ptr_array_add(j->libraries, library);
}

void job_add(job *j, contender c, bool traced)
{
    job_add_copy(j, c, traced ? c.build->traced : c.build->timed, false);
    if (traced)
        j->request.trace.blocks = MAX(j->request.trace.blocks, c.build->blocks->len);
}

void job_use_constants(job *j, const build *b)
{
    g_array_unref(j->request.inputs.constants);
    j->request.inputs.constants = build_constants(b);
}

static child *runner_for(const job *j)
{
    g_autoptr(GPtrArray) words = strings_split(g_getenv("PISA_LAUNCHER"), " ");
    strings_add(words, own_executable());
    child *process = child_new(words->pdata[0], NULL);
    g_ptr_array_remove_index(words, 0);
    child_add_all(process, words);
    child_add(process, RUNNER_FLAG, j->path, NULL);
    process->output_limit = LIMIT_KERNEL_OUTPUT_BYTES;
    process->discard_excess = true;
    if (j->trial) {
        const program *p = j->trial->emulation->program;
        process->fence = p->has_main ? p->fence : p->tools->kernel_fence;
        process->folder = p->has_main ? NULL : p->tools->kernel_folder;
        process->timed = j->request.task == TASK_TIME;
        process->lent_unnamed = j->request.task == TASK_GATE;
    }
    /* The runner times each call itself. This is for a kernel that blocks its alarm. */
    process->timeout = j->trial ? 10 + j->trial->options->timeout * 4 * (double)SLOW_BUILD_PATIENCE : 0;
    return process;
}

static void collect(job *j)
{
    g_autofree char *answer = g_strconcat(j->path, ANSWER_SUFFIX, NULL),
                    *stage = g_strconcat(j->path, STAGE_SUFFIX, NULL);
    g_autoptr(GString) bytes = bytes_load(stage, sizeof j->stage, NULL);
    if (bytes && bytes->len == sizeof j->stage)
        memcpy(&j->stage, bytes->str, sizeof j->stage);
    /* A kernel that writes wildly may have reached it. */
    if (j->stage.subject >= j->request.subjects->len || j->stage.phase > PHASE_UNLOADING)
        j->stage = (runner_stage){.phase = PHASE_RUN};
    j->answered = child_succeeded(j->process) && answer_load(answer, &j->answer);
    g_unlink(answer);
    g_unlink(stage);
    g_unlink(j->path);
}

bool jobs_run(job *const *jobs, unsigned count, GError **error)
{
    g_autoptr(GPtrArray) processes = g_ptr_array_new();
    for (unsigned i = 0; i < count; i++) {
        if (!request_save(jobs[i]->path, &jobs[i]->request, error))
            return false;
        jobs[i]->process = runner_for(jobs[i]);
        g_ptr_array_add(processes, jobs[i]->process);
    }
    const bool share_a_folder = count > 0 && jobs[0]->request.program.start.work;
    if (!child_run_all(processes, share_a_folder ? 1 : 0, error))
        return false;
    for (unsigned i = 0; i < count; i++)
        collect(jobs[i]);
    return true;
}

const char *job_last_output(const job *j)
{
    enum { MOST_BYTES = 400 };
    const GString *said = j->process->err;
    return said->len ? text_keep(said->str + said->len - MIN(said->len, MOST_BYTES)) : NULL;
}
