#include "pisa/job.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/text.h"
#include <glib/gstdio.h>

/* Emulated and traced code is many times slower than the kernel that --timeout speaks of. */
enum { SLOW_BUILD_PATIENCE = 20 };

job *job_new(trial *t, const char *task)
{
    job *j = g_new0(job, 1);
    *j = (job){t, json_object(), .path = scratch_path("request")};
    put_text(j->request, "task", task);
    put_integer(j->request, "size", (json_int_t)t->size);
    put_integer(j->request, "seed", t->session->options->seed);
    put_number(j->request, "timeout", t->session->options->timeout);
    return j;
}

void job_free(job *j)
{
    json_decref(j->request);
    json_decref(j->answer);
    g_clear_pointer(&j->process, child_free);
    g_free(j->path);
    g_free(j);
}

void job_add(job *j, const contender *c, bool traced)
{
    json_t *subject = push(j->request, "subjects", json_object());
    put_text(subject, "label", c->label);
    put_text(subject, "kernel", c->kernel ? c->kernel : j->trial->kernel);
    put_text(subject, "entry", c->entry);
    put_text(subject, "library", traced ? c->build->traced_library : c->build->library);
    const bool slow = text_is(j->request, "task", "audit") ||
                      (c->build->program->whole && g_str_equal(c->label, "emulate"));
    put_integer(subject, "patience", slow ? SLOW_BUILD_PATIENCE : 1);
    const symbol *main_function = image_symbol(traced ? c->build->traced_image : c->build->image, "main");
    if (c->build->program->whole && main_function) {
        const settings *options = j->trial->session->options;
        put_integer(subject, "main", (json_int_t)main_function->address);
        put_text(subject, "arguments", options->program_arguments);
        put_text(subject, "ignore", options->ignore_lines);
    }
    if (traced)
        put_integer(subject, "hooks", (json_int_t)image_symbol(c->build->traced_image, TRACE_HOOKS)->address);
}

static void collect(job *j)
{
    g_autofree char *answer = g_strconcat(j->path, ".answer", NULL),
                    *stage = g_strconcat(j->path, ".stage", NULL);
    g_autoptr(GString) bytes = bytes_load(stage, sizeof j->stage, NULL);
    if (bytes && bytes->len == sizeof j->stage)
        memcpy(&j->stage, bytes->str, sizeof j->stage);
    j->stage.subject[sizeof j->stage.subject - 1] = j->stage.phase[sizeof j->stage.phase - 1] = '\0';
    j->stage.fault[sizeof j->stage.fault - 1] = '\0';
    if (child_succeeded(j->process))
        j->answer = json_load_file(answer, 0, NULL);
    g_unlink(answer);
    g_unlink(stage);
    g_unlink(j->path);
}

bool jobs_run(job *const *jobs, unsigned count, GError **error)
{
    g_autoptr(GPtrArray) processes = g_ptr_array_new();
    for (unsigned i = 0; i < count; i++) {
        job *j = jobs[i];
        g_autofree char *text = json_dumps(j->request, JSON_COMPACT);
        if (!file_write(j->path, text, error))
            return false;
        g_autoptr(GPtrArray) words = strings_split(g_getenv("PISA_LAUNCHER"), " ");
        strings_add(words, own_executable());
        j->process = child_new(words->pdata[0], NULL);
        g_ptr_array_remove_index(words, 0);
        child_add_all(j->process, words);
        child_add(j->process, RUNNER_FLAG, j->path, NULL);
        j->process->output_limit = LIMIT_KERNEL_OUTPUT_BYTES;
        j->process->discard_excess = true;
        /* The runner times each call itself. This is for a kernel that blocks its alarm. */
        j->process->timeout = 10 + get_number(j->request, "timeout") * 4 * SLOW_BUILD_PATIENCE;
        g_ptr_array_add(processes, j->process);
    }
    if (!child_run_all(processes, 0, error))
        return false;
    for (unsigned i = 0; i < count; i++)
        collect(jobs[i]);
    return true;
}

static void report_death(const job *j)
{
    const trial *t = j->trial;
    const child *process = j->process;
    const char *phase = j->stage.phase;
    g_autofree char *who =
        g_strdup_printf("%s: the %s build of %s", t->emulation->program->path, j->stage.subject, t->kernel);
    g_autofree char *when = g_str_equal(phase, "run") ? g_strdup("") : g_strdup_printf(" (in %s)", phase);
    g_autofree char *how = child_describe(process);
    const bool timed_out =
        process->end == CHILD_TIMED_OUT || (process->end == CHILD_KILLED && process->code == SIGALRM);
    put_text(t->result, "failed_build", j->stage.subject);
    if (!*j->stage.subject)
        session_refuse(t->session, t->result, "crash", STATUS_HOST, "The process that runs kernels %s. %s",
                       how, process->err->str);
    else if (text_is(j->request, "task", "audit") && timed_out)
        session_refuse(t->session, t->result, "timeout", STATUS_KERNEL,
                       "%s did not finish under the audit in %g s%s. Tracing is "
                       "many times slower: give it less work, or raise --timeout.",
                       who, SLOW_BUILD_PATIENCE * t->session->options->timeout, when);
    else if (timed_out)
        session_refuse(t->session, t->result, "timeout", STATUS_KERNEL,
                       "%s did not finish in %g s%s. Look for a loop that never ends, or raise --timeout.",
                       who, t->session->options->timeout, when);
    else if (process->end == CHILD_EXITED)
        session_refuse(t->session, t->result, "crash", STATUS_KERNEL,
                       "%s called exit(%d)%s. A kernel must return.", who, process->code, when);
    else
        session_refuse(t->session, t->result, "crash", STATUS_KERNEL, "%s %s%s%s%s. %s", who, how, when,
                       *j->stage.fault ? ": " : "", j->stage.fault,
                       text_among(j->stage.subject, "proxy cautious")
                           ? "Its results are garbage: none may become an address, a divisor or an assertion."
                           : "Each array holds n × words words; check its bounds and alignment.");
    if (process->err->len && *j->stage.subject)
        put_text(t->result, "last_output",
                 process->err->str + process->err->len - MIN(process->err->len, 400));
}

static void report_mismatch(const job *j)
{
    const trial *t = j->trial;
    const char *truth = get_text(json_array_get(get(j->request, "subjects"), 0), "label");
    g_autoptr(GPtrArray) builds = strings_new();
    EACH_JSON (each, get(j->answer, "mismatches"))
        strings_add(builds, get_text(each, "build"));
    g_autofree char *names = strings_join(builds, " and ");
    json_t *first = put(t->result, "mismatch", json_incref(json_array_get(get(j->answer, "mismatches"), 0)));
    put_text(first, "truth", truth);
    if (get(first, "what")) {
        session_refuse(t->session, t->result, "wrong-result", STATUS_KERNEL,
                       "%s: %s differs between builds.\n  %s: %.200s\n  %s: %.200s\nCorrect the one that is "
                       "wrong, or leave "
                       "out lines that print timings with --ignore-lines REGEX.",
                       t->emulation->program->path, get_text(first, "what"), truth,
                       get_text(first, "expected"), get_text(first, "build"), get_text(first, "found"));
        return;
    }
    session_refuse(
        t->session, t->result, "wrong-result", STATUS_KERNEL,
        "%s: in %s, %s%s %s from %s at out[%lld][%lld], with seed %ld. Correct the one that is wrong.",
        t->emulation->program->path, t->kernel, names,
        text_is(j->request, "task", "audit") ? ", given true results," : "",
        builds->len > 1 ? "differ" : "differs", truth, get_integer(first, "output"),
        get_integer(first, "index"), t->session->options->seed);
}

bool job_accept(const job *j)
{
    const trial *t = j->trial;
    if (!j->answer)
        report_death(j);
    else if (get(j->answer, "refusal"))
        session_refuse(t->session, t->result, "skipped", STATUS_INPUT, "%s: %s cannot run: %s",
                       t->emulation->program->path, t->kernel, get_text(j->answer, "refusal"));
    else if (get(j->answer, "mismatches"))
        report_mismatch(j);
    else if (!t->emulation->program->whole && !g_getenv("PISA_LAUNCHER") &&
             (j->process->out->len || j->process->err->len))
        put_warning(t->result, "prints",
                    "%s prints. pisa discards that, but printing counts in its time; "
                    "take it out.",
                    t->kernel);
    return trial_alive(t);
}
