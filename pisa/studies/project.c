#include "pisa/studies/studies.h"
#include "mca/model/model_choice.h"
#include "pisa/engine/projection.h"
#include "pisa/studies/each_trial.h"

static void mark_if_untimed(result *r)
{
    if (result_alive(r) && !r->speedup.band.known)
        r->status = RESULT_STATIC;
}

static bool project(session *s, trial *t, const build_set *set, G_GNUC_UNUSED const void *data,
                    GError **error)
{
    result *r = outcome_add(s->outcome, t->result);
    if (!projection_run(t, set, true, error))
        return false;
    g_autoptr(GError) cause = NULL;
    if (!trial_model(t, set, &s->modeller, &cause)) {
        if (cause->code == STATUS_INTERRUPTED) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
        if (r->missing) /* the model was all there was to give */
            r->earned = STATUS_HOST;
        WARN(r->warnings, WARN_NO_PORTS, FACT(cause, cause->message));
    }
    if (r->ports)
        r->ports->is_brief = true;
    mark_if_untimed(r);
    return true;
}

bool study_projection(session *s, GError **error)
{
    /* A misspelt model is bad usage, and is refused before any timing. A missing llvm-mca is not. */
    const char *mcpu = s->options->model.mcpu;
    const llvm_tools *tools = mcpu ? modeller_tools(&s->modeller, NULL) : NULL;
    if (tools && !model_choose(tools, mcpu, "", error))
        return false;
    return each_trial(s, false, project, NULL, error);
}

static bool model_kernel(session *s, trial *t, const build_set *set, G_GNUC_UNUSED const void *data,
                         GError **error)
{
    /* Timing serves to stand beside the host's own model, and to tell which of two baselines is the faster.
     */
    const char *mcpu = s->options->model.mcpu;
    const bool timed = !mcpu || model_is_hosts(s->modeller.tools, mcpu) || g_str_equal(mcpu, "native");
    outcome_add(s->outcome, t->result);
    if (!projection_run(t, set, timed, error) || !trial_model(t, set, &s->modeller, error))
        return false;
    mark_if_untimed(t->result);
    return true;
}

bool study_kernel_ports(session *s, GError **error)
{
    return each_trial(s, false, model_kernel, NULL, error);
}
