#include "pisa/engine/check.h"
#include "pisa/engine/verdict.h"
#include "base/support/progress.h"
#include "base/support/text.h"

static void refuse_failure(const trial *t, const job *j)
{
    t->result->last_output = job_last_output(j);
    result_refuse(
        t->result, RESULT_CRASH, STATUS_KERNEL,
        "%s: the program exits with status %d in every build, so its real work may not have run. Give it "
        "what it needs. If that status is no failure, give a --check that accepts the run.",
        t->result->file, j->answer.program.exit_status);
}

static void note_agreement(trial *t, const job *j)
{
    result *r = t->result;
    const bool has_main = t->emulation->program->has_main;
    r->check = (check_report){strings_new(), j->answer.check.rounds * t->size, has_main,
                              .compared = j->answer.check.compared};
    EACH_VALUE (subject_request, subject, j->request.subjects)
        strings_add(r->check.builds, subject->label);
    r->units = j->answer.check.units;
    t->uses = j->answer.check.uses;
    t->program = j->answer.program;
    r->lanes = t->program.lanes;
    r->paced = t->program.paced;
    if (t->program.exit_status != 0 && !t->options->check_command)
        refuse_failure(t, j);
    else if (r->units == 0 || r->units > INT64_MAX)
        result_refuse(r, RESULT_SKIPPED, STATUS_INPUT,
                      "%s: the .work of %s gives no units at n = %zu. Return how many one call does.",
                      r->file, t->kernel, t->size);
    else if (has_main && r->check.compared == COMPARED_NOTHING)
        WARN(r->warnings, WARN_SILENT_PROGRAM);
    else if (r->check.compared == COMPARED_NOTHING)
        WARN(r->warnings, WARN_SILENT_KERNEL, FACT(kernel, t->kernel));
}

/* What a constructor, `prepare` or only the first call prints is in no time. */
static bool hear_calls(trial *t, const GPtrArray *correct, GError **error)
{
    g_autoptr(job) j = job_new(t, TASK_LISTEN);
    EACH (contender, c, correct)
        job_add(j, *c, false);
    if (!jobs_run(&j, 1, error))
        return false;
    if (verdict_accept(j) && j->answer.check.prints)
        trial_refuse_unfair(t, NULL,
                            "the timed call prints, which would count in its time. Take that out, or move it "
                            "to .prepare or .release.");
    return true;
}

bool trial_gate(trial *t, const build *baseline, GError **error)
{
    if (!trial_alive(t) || !t->emulation->program->has_main)
        return true;
    progress("comparing %s with its native build", t->result->file);
    g_autoptr(job) j = job_new(t, TASK_GATE);
    job_add_native(j);
    job_add(j, contender_of(ENTRANT_BASELINE, baseline), false);
    job_add(j, contender_of(ENTRANT_EMULATION, t->emulation), false);
    if (!jobs_run(&j, 1, error))
        return false;
    if (verdict_accept(j)) {
        t->program = j->answer.program;
        t->result->native_ns = j->answer.gate.native_ns;
        t->result->gate_ns = j->answer.gate.baseline_ns;
    }
    return true;
}

bool trial_check(trial *t, const GPtrArray *correct, GError **error)
{
    if (!trial_alive(t))
        return true;
    progress("checking %s at n = %zu", t->kernel, t->size);
    g_autoptr(job) j = job_new(t, TASK_CHECK);
    job_use_constants(j, ((contender *)correct->pdata[0])->build);
    if (t->facts.has_reference)
        job_add(j, contender_of(ENTRANT_REFERENCE, t->emulation), false);
    job_add(j, contender_of(ENTRANT_EMULATION, t->emulation), false);
    EACH (contender, c, correct)
        job_add(j, *c, false);
    if (!jobs_run(&j, 1, error))
        return false;
    if (verdict_accept(j))
        note_agreement(t, j);
    const bool printed = j->process->out->len + j->process->err->len > 0;
    return !printed || !trial_alive(t) || t->emulation->program->has_main || hear_calls(t, correct, error);
}
