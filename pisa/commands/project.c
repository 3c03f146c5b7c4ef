#include "pisa/commands/commands.h"
#include "pisa/ports.h"

static bool project(trial *t, const build_set *set, GError **error)
{
    if (!projection_run(t, set, true, error) || !ports_of_trial_if_possible(t, set, error))
        return false;
    ports_mark_static(t);
    return true;
}

bool command_project(session *s, GError **error)
{
    /* A misspelt model is bad usage, and is refused before any timing. A missing llvm-mca is not. */
    if (s->options->mcpu && ports_tools(s, NULL) &&
        !model_choose(s->llvm, s->options->mcpu, LEVEL_SSE, error))
        return false;
    return projection_each(s, project, error);
}
