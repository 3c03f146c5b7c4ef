#include "pisa/studies/explore/cells.h"
#include "base/support/text.h"
#include "pisa/engine/costs.h"
#include "pisa/studies/each_trial.h"
#include "pisa/studies/explore/explore.h"
#include "pisa/studies/explore/variants.h"
#include "pisa/toolchain/make.h"

typedef struct {
    const study_cells *cells;
    GArray *studies;
} request;

static bool runs_instruction(const GPtrArray *variants, const char *mnemonic)
{
    EACH (variant, v, variants)
        EACH_VALUE (assumption, taken, v->result->assumptions)
            if (g_str_equal(taken->mnemonic, mnemonic))
                return true;
    return false;
}

/* Code that uses none of the features gains just nothing. */
static void conclude_cell(const trial *t, const variant *v)
{
    static const estimate ONE = {1, 1, 1};
    result *r = v->result;
    if (r->speedup.band.known && r->assumptions->len == 0)
        r->speedup.band = (band){true, ONE, ONE, ONE, 1, 1};
    else
        costs_project(t, t->result->costs, v->builds.of[STAND_IN_PROXY], r);
}

static bool project_sets(session *s, trial *t, const build_set *set, const request *q, GPtrArray *variants,
                         GError **error)
{
    EACH (GPtrArray, features, q->cells->feature_sets) {
        const projected_order order = build_set_order(set, features);
        result *r = variant_add(variants, t, projected_add(set->list, &order))->result;
        g_ptr_array_unref(r->features);
        r->features = g_ptr_array_ref(features);
    }
    if (!builds_make(set->list, error) || !variants_run(t, set, variants, error))
        return false;
    EACH (variant, v, variants)
        conclude_cell(t, v);
    g_array_append_vals(q->studies, (study[]){variants_conclude(s->outcome, (study){0}, t, variants)}, 1);
    return true;
}

/* What befalls one sweep does not befall the rest. */
static bool sweep(session *s, const trial *t, const build_set *set, const map_options *map, GArray *studies,
                  GError **error)
{
    g_autoptr(result) apart = result_branch(t->result);
    trial own = *t;
    own.result = apart;
    study found = {0};
    if (!design_map_explore(s, &own, set, map, &found, error))
        return false;
    if (found.variants)
        g_array_append_val(studies, found);
    else
        outcome_add(s->outcome, apart);
    return true;
}

static bool run_cells(session *s, trial *t, const build_set *set, const void *data, GError **error)
{
    const request *q = data;
    const program *p = set->baseline->program;
    if (p->kernels->len > 1 || s->outcome->results->len > 0)
        return FAIL(error, STATUS_INPUT, "%s: a workload is one kernel. Give it a 'kernel' from: %s.",
                    p->path, strings_join(p->kernels, ", "));
    if (!explore_prepare(t, set, error) || (p->has_main && !costs_find(t, set->baseline, error)))
        return false;
    if (!trial_alive(t))
        return outcome_add(s->outcome, t->result) != NULL;
    g_autoptr(GPtrArray) variants = variant_list_new();
    if (!project_sets(s, t, set, q, variants, error))
        return false;
    EACH_VALUE (map_options, map, q->cells->sweeps)
        if (runs_instruction(variants, map->mnemonics->pdata[0]) && !sweep(s, t, set, map, q->studies, error))
            return false;
    return true;
}

bool study_workload(session *s, const study_cells *cells, GArray *studies, GError **error)
{
    g_array_set_clear_func(studies, study_clear);
    return each_trial(s, true, run_cells, &(request){cells, studies}, error);
}
