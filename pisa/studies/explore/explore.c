#include "pisa/studies/explore/explore.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/check.h"
#include "pisa/studies/each_trial.h"
#include "pisa/studies/explore/questions.h"

static bool wants_map(const explore_options *options)
{
    return options->map.latencies->len + options->map.throughputs->len > 0;
}

static bool run_study(session *s, trial *t, const build_set *set, const explore_options *options,
                      study *found, GError **error)
{
    if (wants_map(options))
        return design_map_explore(s, t, set, &options->map, found, error);
    if (options->slower)
        return slower_explore(s, t, set, options->slower, found, error);
    return features_explore(s, t, set, found, error);
}

typedef struct {
    const explore_options *options;
    GArray *studies;
} exploration;

bool explore_prepare(trial *t, const build_set *set, GError **error)
{
    g_autoptr(GPtrArray) baselines = build_set_baselines(set, t);
    g_autoptr(GPtrArray) today = g_ptr_array_new();
    g_ptr_array_add(today, set->baseline);
    if (set->other_baseline)
        g_ptr_array_add(today, set->other_baseline);
    return build_set_can_time(set, error) && trial_gate(t, set->checked_baseline, error) &&
           trial_check(t, baselines, error) && trial_audit(t, today, error);
}

static bool explore(session *s, trial *t, const build_set *set, const void *data, GError **error)
{
    const exploration *e = data;
    if (!explore_prepare(t, set, error))
        return false;
    study found = {0};
    if (trial_alive(t) && !run_study(s, t, set, e->options, &found, error))
        return false;
    if (found.variants)
        g_array_append_val(e->studies, found);
    else /* the trial's own result says why */
        outcome_add(s->outcome, t->result);
    return true;
}

void study_clear(void *data)
{
    study *each = data;
    g_array_unref(each->variants);
    g_clear_pointer(&each->gains, g_array_unref);
    g_clear_pointer(&each->mapped, g_ptr_array_unref);
    g_clear_pointer(&each->map_rows, g_array_unref);
}

bool study_designs(session *s, const explore_options *options, GArray *studies, GError **error)
{
    const map_options *map = &options->map;
    if (options->slower && wants_map(options))
        return FAIL(error, STATUS_INPUT,
                    "--slower cannot go with --latency or --throughput. Run the two studies apart.");
    if (map->mnemonics && !wants_map(options))
        return FAIL(error, STATUS_INPUT, "--instruction is for a design map. Add --latency or --throughput.");
    if (MAX(1, map->latencies->len) * MAX(1, map->throughputs->len) > LIMIT_DESIGNS)
        return FAIL(error, STATUS_INPUT,
                    "--latency and --throughput make more than the limit of %d designs. Give fewer.",
                    LIMIT_DESIGNS);
    g_array_set_clear_func(studies, study_clear);
    return each_trial(s, true, explore, &(exploration){options, studies}, error);
}
