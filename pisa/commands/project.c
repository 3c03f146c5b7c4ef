#include "pisa/commands/commands.h"
#include "pisa/projection.h"

static bool project_program(const program *p, const build_set *set, GError **error)
{
    g_autoptr(GPtrArray) trials = trials_new(set->emulation, NULL, error);
    if (!trials)
        return false;
    EACH (trial, t, trials) {
        if (!projection_run(t, set, true, error))
            return false;
        push(p->session->record, "results", json_incref(t->result));
    }
    return true;
}

bool command_project(session *s, GError **error)
{
    if (!session_load_catalog(s, NULL, error))
        return false;
    g_autoptr(GPtrArray) programs = programs_open(s, s->options->files, NULL, error);
    if (!programs)
        return false;
    /* Everything compiles before anything is timed, so that a late error wastes no measurement. */
    g_autoptr(GPtrArray) sets = g_ptr_array_new_with_free_func((GDestroyNotify)build_set_free);
    EACH (program, p, programs) {
        if (p->missing)
            return FAIL(error, STATUS_HOST, "%s: this CPU lacks %s. Run it on one that has it.", p->path,
                        p->missing);
        build_set *set = build_set_make(p, error);
        if (!set)
            return false;
        g_ptr_array_add(sets, set);
    }
    EACH (build_set, set, sets)
        if (!project_program(set->baseline->program, set, error))
            return false;
    return true;
}
