#include "pisa/engine/build_set.h"
#include "proxies/checking/state.h"
#include "pisa/engine/timing/timing.h"
#include "pisa/toolchain/make.h"
#include "base/support/text.h"

#define OTHER_BASELINE "PISA_OTHER_BASELINE"

/* The share of --time for a race, and how much faster the other sequence must be to win it. */
static const double RACE_EFFORT = 0.15, RACE_MARGIN = 1.02;

/* Whether some instruction has two baselines, apart from those of the features `except`. */
static bool offers_other_baseline(const program *p, const GPtrArray *except)
{
    EACH (description, extension, p->extensions)
        EACH (instruction, proposed, extension->instructions)
            if (proposed->baseline.text && strstr(proposed->baseline.text, OTHER_BASELINE) &&
                !(except && strings_have(except, proposed->feature)))
                return true;
    return false;
}

projected_order build_set_order(const build_set *set, const GPtrArray *features)
{
    return (projected_order){set->baseline->program, set->blueprint, NULL, features,
                             set->prefers_other ? "-D" OTHER_BASELINE "=1" : NULL};
}

static void add_projected(build_set *set)
{
    const projected_order order = build_set_order(set, set->baseline->program->features);
    set->projected = projected_add(set->list, &order);
}

build_set *build_set_make(const program *p, modeller *m, GError **error)
{
    EACH (description, extension, p->extensions)
        if (!state_check(extension, error))
            return NULL;
    g_autoptr(build_set) set = g_new0(build_set, 1);
    set->list = build_list_new();
    __typeof__(build_add) *add = p->missing ? build_add_modelled : build_add;
    set->baseline = add(set->list, p, MODE_BASELINE, p->features);
    set->checked_baseline = p->missing ? build_add(set->list, p, MODE_BASELINE, p->features) : set->baseline;
    set->emulation = build_add(set->list, p, MODE_EMULATE, p->features);
    set->original = p->original ? build_add(set->list, p->original, MODE_BASELINE, p->features) : NULL;
    set->blueprint = blueprint_make(p->extensions, p->tools->options->cc, m, false, error);
    if (!set->blueprint)
        return NULL;
    add_projected(set);
    build *other = !p->missing && offers_other_baseline(p, NULL)
                       ? build_add(set->list, p, MODE_BASELINE, p->features)
                       : NULL;
    if (other)
        strings_add(other->flags, "-D" OTHER_BASELINE "=1");
    if (!builds_make(set->list, error))
        return NULL;
    set->other_baseline = other && !build_equals(other, set->baseline) ? other : NULL;
    return g_steal_pointer(&set);
}

build_set *build_set_of_today(const program *p, GError **error)
{
    g_autoptr(build_set) set = g_new0(build_set, 1);
    set->list = build_list_new();
    set->baseline = set->checked_baseline = build_add(set->list, p, MODE_BASELINE, p->features);
    set->emulation = build_add(set->list, p, MODE_EMULATE, p->features);
    return builds_make(set->list, error) ? g_steal_pointer(&set) : NULL;
}

void build_set_free(build_set *set)
{
    g_ptr_array_unref(set->list);
    g_clear_pointer(&set->blueprint, blueprint_free);
    g_free(set);
}

GPtrArray *build_set_baselines(const build_set *set, const trial *t)
{
    GPtrArray *contenders = contenders_new();
    contenders_add(contenders, ENTRANT_BASELINE, set->checked_baseline);
    if (set->other_baseline)
        contenders_add(contenders, ENTRANT_OTHER_BASELINE, set->other_baseline);
    if (t->facts.has_baseline)
        contenders_add(contenders, ENTRANT_OWN_BASELINE, set->checked_baseline);
    if (set->original)
        contenders_add(contenders, ENTRANT_OWN_BASELINE, set->original)->label = "original";
    return contenders;
}

bool build_set_fit(build_set *set, const trial *t, const GPtrArray *always_on, GError **error)
{
    const program *p = set->baseline->program;
    if (!set->other_baseline || !offers_other_baseline(p, always_on))
        return true;
    g_autoptr(result) raced = result_branch(t->result);
    g_autoptr(GPtrArray) contenders = build_set_baselines(set, t);
    trial race = *t;
    race.result = raced;
    race.effort = RACE_EFFORT;
    if (!trial_time(&race, contenders, error))
        return false;
    set->prefers_other =
        result_time(raced, ENTRANT_BASELINE) > RACE_MARGIN * result_time(raced, ENTRANT_OTHER_BASELINE);
    add_projected(set);
    return builds_make(set->list, error);
}

bool build_set_can_time(const build_set *set, GError **error)
{
    const program *p = set->baseline->program;
    return !p->missing || FAIL(error, STATUS_HOST,
                               "%s: this CPU lacks %s, so nothing can be timed. Run it on one that has it, "
                               "or use 'pisa project' for an estimate.",
                               p->path, p->missing);
}
