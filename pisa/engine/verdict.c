#include "pisa/engine/verdict.h"
#include "pisa/engine/death.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <math.h>

/* Two runs of one build differed. */
static void explain_chance(const trial *t, const mismatch *m)
{
    const char *what = m->what
                           ? text_intern("%s was '%.200s' and then '%.200s'", m->what, m->expected, m->found)
                           : text_intern("out[%d][%zu] differed", m->output, m->index);
    result_refuse(
        t->result, RESULT_WRONG, STATUS_KERNEL,
        "%s: %s does not repeat: in two runs of the %s build on the same inputs, %s. Fix its seeds, and "
        "keep clocks and the order of threads out of its results%s.",
        t->result->file, t->kernel, m->build, what,
        m->what ? ", or leave out such lines with --ignore-lines REGEX" : "");
}

static const char *way_to_repeat(const trial *t)
{
    if (t->program.lanes > 1)
        return "Give each of its threads the same work in every run, or use only one. Fix its seeds too.";
    if (t->emulation->program->has_main)
        return "Fix its seeds, and keep clocks out of their operands.";
    return "Fix its seeds, keep clocks and heap addresses out of their operands, and reset any state in "
           ".prepare.";
}

static void explain_unrepeatable(const trial *t, const char *what)
{
    const char *chance = t->findings->chance;
    result_refuse(
        t->result, RESULT_CONTROL_FLOW, STATUS_KERNEL,
        "%s: %s does not repeat, so the results of its proposed instructions cannot be replayed: %s. %s%s",
        t->result->file, t->kernel, what, chance ? text_intern("It runs %s. ", chance) : "",
        way_to_repeat(t));
}

static void explain_refusal(const trial *t, const char *why)
{
    result_refuse(t->result, RESULT_SKIPPED, STATUS_INPUT, "%s: %s cannot run: %s", t->result->file,
                  t->kernel, why);
}

static void explain_unlike_native(const trial *t, const char *how)
{
    result_refuse(
        t->result, RESULT_UNFAIR, STATUS_KERNEL,
        "%s: pisa's baseline does not behave as the native build does: %s. A figure would not be this "
        "program's. Run it again on a quiet machine. If that is no help, look for a step that changes "
        "the program after its link, or code that depends on its own addresses or its parent process.",
        t->result->file, how);
}

static const char *remedy_for(const mismatch *m)
{
    if (m->numbers == PISA_WORDS || !isfinite(m->error))
        return "Correct the one that is wrong.";
    return text_intern(
        "The relative error is %.2g, and the tolerance %.2g. Correct the one that is wrong, or raise the "
        "tolerance if they only round differently.",
        m->error, m->tolerance);
}

static void explain_mismatch(const job *j)
{
    const trial *t = j->trial;
    result *r = t->result;
    const GArray *all = j->answer.mismatches;
    const mismatch *first = r->mismatch = g_memdup2(all->data, sizeof(mismatch));
    if (first->build == first->truth) {
        explain_chance(t, first);
        return;
    }
    if (first->what) {
        result_refuse(r, RESULT_WRONG, STATUS_KERNEL,
                      "%s: %s differs between builds.\n  %s: %.200s\n  %s: %.200s\nCorrect the one that is "
                      "wrong, or leave out lines that print timings with --ignore-lines REGEX.",
                      r->file, first->what, first->truth, first->expected, first->build, first->found);
        return;
    }
    g_autoptr(GPtrArray) builds = strings_new();
    EACH_VALUE (mismatch, each, all)
        strings_add(builds, each->build);
    const char *given = j->request.task == TASK_CHECK ? "" : ", given true results,";
    result_refuse(r, RESULT_WRONG, STATUS_KERNEL,
                  "%s: in %s, %s%s %s from %s at out[%d][%zu], with seed %ld. %s", r->file, t->kernel,
                  strings_join(builds, " and "), given, builds->len > 1 ? "differ" : "differs", first->truth,
                  first->output, first->index, t->options->seed, remedy_for(first));
}

/* A program that goes on without its write may do other work than it would. A --check that passes without one
 * is none the worse, and has a process group of its own. */
static bool missed_a_write(const job *j)
{
    EACH_VALUE (stopped_write, write, j->process->stopped)
        if (write->group == j->process->group || j->answer.wrong)
            return true;
    return false;
}

bool verdict_accept(const job *j)
{
    const trial *t = j->trial;
    const bool past_tape = !j->answered && j->stage.fault == FAULT_PAST_TAPE;
    if (missed_a_write(j))
        explain_refusal(t, gate_explain(j->process->stopped));
    else if (past_tape && j->stage.recording)
        explain_refusal(t, text_intern(RECORDING_TOO_LONG, LIMIT_RECORDING_BYTES / MIB));
    else if (past_tape)
        explain_unrepeatable(t, "a later run needed more results than were recorded");
    else if (!j->answered)
        death_explain(j);
    else if (j->answer.unrepeatable)
        explain_unrepeatable(t, j->answer.refusal);
    else if (j->answer.unlike_native)
        explain_unlike_native(t, j->answer.refusal);
    else if (j->answer.wrong)
        result_refuse(t->result, RESULT_WRONG, STATUS_KERNEL, "%s: %s", t->result->file, j->answer.refusal);
    else if (j->answer.refusal)
        explain_refusal(t, j->answer.refusal);
    else if (j->answer.mismatches->len)
        explain_mismatch(j);
    return trial_alive(t);
}
