#include "pisa/studies/each_trial.h"
#include "pisa/studies/sequence_checks.h"

bool each_trial(session *s, bool switches_features, trial_step *step, const void *data, GError **error)
{
    if (!session_open_tools(s, s->options->toolchain.isa, error) ||
        !sequences_check(s, s->tools->catalog, error))
        return false;
    g_autoptr(GPtrArray) programs = session_programs(s, error);
    if (!programs)
        return false;
    /* Everything compiles before anything is timed, so that a late error wastes no measurement. */
    g_autoptr(GPtrArray) sets = LIST_NEW(build_set_free);
    EACH (program, p, programs) {
        build_set *set = build_set_make(p, &s->modeller, error);
        if (!set)
            return false;
        g_ptr_array_add(sets, set);
    }
    EACH (build_set, set, sets) {
        const GPtrArray *always_on = switches_features ? NULL : set->baseline->program->features;
        g_autoptr(GPtrArray) trials = session_trials(s, set->emulation, error);
        if (!trials)
            return false;
        EACH (trial, t, trials) {
            build_set fitted = *set;
            if (!build_set_fit(&fitted, t, always_on, error) || !step(s, t, &fitted, data, error))
                return false;
        }
    }
    return true;
}
