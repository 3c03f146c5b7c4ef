#include "pisa/studies/explore/variants.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/projection.h"
#include "pisa/engine/speedup.h"
#include "pisa/engine/timing/timing.h"

static void variant_free(variant *v)
{
    result_unref(v->result);
    g_free(v->fingerprint);
    g_free(v);
}

GPtrArray *variant_list_new(void)
{
    return LIST_NEW(variant_free);
}

variant *variant_add(GPtrArray *variants, const trial *t, projected_builds builds)
{
    variant *v = g_new(variant, 1);
    *v = (variant){builds, result_branch(t->result)};
    g_ptr_array_add(variants, v);
    return v;
}

/* Variants that are twins of one build are audited as one. */
static bool audit_alike(const trial *t, const GPtrArray *variants, const variant *first, GError **error)
{
    trial own = *t;
    own.result = first->result;
    own.uses = first->uses ? first->uses : t->uses;
    g_autoptr(GPtrArray) builds = g_ptr_array_new();
    EACH (variant, v, variants)
        if (v->builds.shell == first->builds.shell)
            projected_list(&v->builds, builds);
    if (!trial_audit(&own, builds, error))
        return false;
    double runs;
    g_autoptr(GPtrArray) used = projection_count_sites(&own, first->builds.of[STAND_IN_PROXY], &runs);
    if (used->len)
        projection_judge_sites(&own, used, runs);
    return true;
}

static bool audit_variant(const trial *t, const GPtrArray *variants, const variant *v, GError **error)
{
    EACH (variant, first, variants) {
        if (first == v)
            break;
        if (first->builds.shell == v->builds.shell) {
            result_take_audit(v->result, first->result);
            return true;
        }
    }
    return audit_alike(t, variants, v, error);
}

/* Only after the audit is it known which functions run through pointers. */
static void find_same_code(const trial *t, const GPtrArray *variants, variant *v)
{
    g_autofree char *proxy = profile_fingerprint(t, v->builds.of[STAND_IN_PROXY]),
                    *cautious = profile_fingerprint(t, v->builds.of[STAND_IN_CAUTIOUS]),
                    *padded = profile_fingerprint(t, v->builds.of[STAND_IN_PADDED]);
    v->fingerprint = g_strconcat(proxy, cautious, padded, NULL);
    EACH (variant, earlier, variants) {
        if (earlier == v || v->facts.on_map)
            break;
        if (g_strcmp0(earlier->fingerprint, v->fingerprint) == 0) {
            v->facts.same_code_as = earlier->result;
            break;
        }
    }
}

static void take_samples(const trial *t, const GPtrArray *contenders, const variant *v)
{
    const result *shared = t->result;
    result *r = v->result;
    warnings_extend(r->warnings, shared->warnings);
    if (!result_alive(shared)) {
        result_refuse_like(r, shared);
        return;
    }
    result_set_samples(r, ENTRANT_BASELINE, shared->samples[result_faster_sequence(shared)]);
    result_set_samples(r, ENTRANT_OWN_BASELINE, shared->samples[ENTRANT_OWN_BASELINE]);
    projected_take(t, &v->builds, contenders, r);
    r->fresh_inputs = shared->fresh_inputs;
    r->ghz = shared->ghz;
    speedup_compute(r);
    speedup_explain_doubts(r);
}

bool variants_run(trial *t, const build_set *set, const GPtrArray *variants, GError **error)
{
    g_autoptr(GPtrArray) contenders = build_set_baselines(set, t);
    EACH (variant, v, variants) {
        if (!audit_variant(t, variants, v, error))
            return false;
        if (!result_alive(v->result))
            continue;
        find_same_code(t, variants, v);
        projected_enter(t, &v->builds, contenders);
    }
    if (!trial_time(t, contenders, error))
        return false;
    EACH (variant, v, variants)
        if (result_alive(v->result))
            take_samples(t, contenders, v);
    return true;
}

study variants_conclude(outcome *found, study conclusion, const trial *t, const GPtrArray *variants)
{
    conclusion.kernel = t->result->kernel;
    conclusion.size = t->size;
    conclusion.over = result_best_baseline(t->result);
    conclusion.variants = VALUES_NEW(variant_result);
    found->ghz = t->result->ghz;
    EACH (variant, v, variants) {
        v->facts.result = outcome_add(found, v->result);
        g_array_append_val(conclusion.variants, v->facts);
    }
    return conclusion;
}
