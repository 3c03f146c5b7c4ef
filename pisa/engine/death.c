#include "pisa/engine/death.h"
#include "base/binary/demangle.h"
#include "base/support/text.h"
#include <signal.h>

static const char *phase_text(runner_phase phase)
{
    switch (phase) {
    case PHASE_LOADING:
        return " (in a constructor)";
    case PHASE_PREPARE:
        return " (in prepare)";
    case PHASE_RELEASE:
        return " (in release)";
    case PHASE_UNLOADING:
        return " (in a destructor)";
    default:
        return "";
    }
}

/* What happened, to follow a colon; and what to do about it. */
typedef struct {
    const char *what, *remedy;
} cause;

static cause bad_access(const runner_stage *stage)
{
    const char *array = text_intern("%s[%d]", stage->fault_in_input ? "in" : "out", stage->fault_array);
    const char *bounds = "Each array holds n × words words; check its bounds.";
    switch (stage->fault) {
    case FAULT_PAST_END:
        return (cause){text_intern("it reached past the end of %s", array), bounds};
    case FAULT_BEFORE_START:
        return (cause){text_intern("it reached before the start of %s", array), bounds};
    case FAULT_NULL:
        return (cause){"it followed a null pointer",
                       stage->phase == PHASE_RUN
                           ? "Check that it is set, and that .inputs and .outputs count every array."
                           : "Check that it is set before it is used."};
    case FAULT_STACK:
        return (cause){"its stack overflowed",
                       "Look for endless recursion, or move large arrays off the stack."};
    case FAULT_MISALIGNED:
        return (cause){"an aligned access had a misaligned address, or a pointer was corrupt",
                       "Use an unaligned load or store there, or check the pointer."};
    case FAULT_ELSEWHERE:
        return (cause){"it used an address that is in none of pisa's arrays, and not its own either",
                       "Check its pointers and its indices."};
    default:
        return (cause){NULL, "Run it under a debugger to see why."};
    }
}

static cause abort_cause(const char *said)
{
    const char *marker = "terminate called after throwing an instance of '",
               *thrown = g_strrstr(said, marker);
    if (!thrown)
        return (cause){"it aborted, as a failed assertion does",
                       "Look for the assertion or the call of abort."};
    thrown += strlen(marker);
    return (cause){text_intern("it threw a %.*s that nothing caught", (int)strcspn(thrown, "'"), thrown),
                   "Catch it, or mend its cause."};
}

static cause cause_of(const job *j)
{
    switch (j->process->code) {
    case SIGSEGV:
    case SIGBUS:
        return bad_access(&j->stage);
    case SIGILL:
        return (cause){"it reached a trap, or an instruction that this CPU lacks",
                       "Check the description's 'requires', and any -m flags after --."};
    case SIGFPE:
        return (cause){"a division was by zero, or overflowed",
                       "Check the divisor; the inputs include zeros."};
    case SIGABRT:
        return abort_cause(j->process->err->str);
    case SIGKILL:
        return (cause){NULL, "The system may have run out of memory; use a smaller size."};
    default:
        return (cause){NULL, "Run it under a debugger to see why."};
    }
}

static const char *faulting_function(const job *j)
{
    const symbol *function =
        j->stage.fault_code ? image_function_at(j->libraries->pdata[j->stage.subject], j->stage.fault_code)
                            : NULL;
    return function ? text_intern(" in %s", demangle(function->name)) : "";
}

static void explain_signal(const job *j, const char *who)
{
    cause found = cause_of(j);
    /* Every projected build has run with true results by now. */
    if (j->stage.garbage && j->process->code != SIGILL && j->process->code != SIGKILL)
        found.remedy =
            j->stage.replaying
                ? "It ran on replayed results, which fit only a program that repeats. Fix its seeds, or try "
                  "--values replayed."
                : "It ran on garbage, which steered nothing on the audit's inputs. Try --values replayed.";
    result_refuse(j->trial->result, RESULT_CRASH, STATUS_KERNEL, "%s %s%s%s%s%s. %s", who,
                  child_describe(j->process), faulting_function(j), phase_text(j->stage.phase),
                  found.what ? ": " : "", found.what ? found.what : "", found.remedy);
}

static void explain_timeout(const job *j, const char *who)
{
    const double limit = job_subject(j, j->stage.subject)->timeout;
    const char *when = phase_text(j->stage.phase);
    if (j->request.task == TASK_AUDIT || j->request.task == TASK_COUNT)
        result_refuse(j->trial->result, RESULT_TIMEOUT, STATUS_KERNEL,
                      "%s did not finish under the audit in %g s%s. Tracing is "
                      "many times slower: give it less work, or raise --timeout.",
                      who, limit, when);
    else
        result_refuse(j->trial->result, RESULT_TIMEOUT, STATUS_KERNEL,
                      "%s did not finish in %g s%s. Look for a loop that never ends, or raise --timeout.",
                      who, limit, when);
}

void death_explain(const job *j)
{
    result *r = j->trial->result;
    const child *process = j->process;
    if (j->stage.phase == PHASE_STARTING) {
        r->failed_build = "";
        result_refuse(r, RESULT_CRASH, STATUS_HOST, "The process that runs kernels %s. %s",
                      child_describe(process), process->err->str);
        return;
    }
    r->failed_build = job_subject(j, j->stage.subject)->label;
    r->last_output = job_last_output(j);
    const char *who = text_intern("%s: the %s build of %s", r->file, r->failed_build, j->trial->kernel);
    if (process->end == CHILD_TIMED_OUT || (process->end == CHILD_KILLED && process->code == SIGALRM))
        explain_timeout(j, who);
    else if (process->end == CHILD_EXITED)
        result_refuse(r, RESULT_CRASH, STATUS_KERNEL, "%s called exit(%d)%s. %s must return.", who,
                      process->code, phase_text(j->stage.phase),
                      j->stage.phase == PHASE_RUN ? "A kernel" : "It");
    else
        explain_signal(j, who);
}
