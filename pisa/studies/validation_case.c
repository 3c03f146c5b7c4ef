#include "pisa/studies/validation_case.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/check.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/projection.h"
#include "pisa/engine/speedup.h"
#include "pisa/engine/timing/timing.h"
#include "pisa/toolchain/make.h"
#include "proxies/catalog.h"
#include "base/support/text.h"
#include <math.h>

static const double RARE_SHARE = 0.02;

/* The builds for one pair. In all of them the other pairs' instructions are real. */
typedef struct {
    const pair *pair;
    GPtrArray *all;
    build *truth, *real, *baseline;   /* the first two are one if the pair has no `native` */
    build *plain;                     /* of a whole program, for the gate: with none of them real */
    projected_builds stated, similar; /* with the pair's hardware, if it has any, and without */
} pair_builds;

static const char *flags_for(const pair *target)
{
    return text_intern("-DPISA_VALIDATE -DPISA_TARGET_%s", target->instruction->name);
}

static build *add_build(pair_builds *b, GPtrArray *list, const projected_order *order, build_mode mode)
{
    build *added = build_add(list, order->program, mode, order->features);
    g_ptr_array_extend_and_steal(added->flags, strings_split(order->flags, " "));
    g_ptr_array_add(b->all, added);
    return added;
}

static bool add_builds(pair_builds *b, GPtrArray *list, const program *p, blueprint *plans, GError **error)
{
    const instruction *target = b->pair->instruction;
    const design *stated = plans->designs->pdata[0], *similar = stated;
    plans->brief.ignores_hardware = true;
    if (target->hardware.line && target->proxy.text && !target->built_proxy && !plans->brief.avoids_matches)
        similar = blueprint_add(plans, error);
    if (!similar || !blueprint_finish(plans, error))
        return false;
    g_autoptr(GPtrArray) features = catalog_features(p->extensions, true);
    projected_order order = {p, plans, stated, features, flags_for(b->pair)};
    b->truth = target->native.text ? add_build(b, list, &order, MODE_NATIVE) : NULL;
    b->real = add_build(b, list, &order, MODE_REAL);
    b->truth = b->truth ? b->truth : b->real;
    b->baseline = instruction_has_baseline(target) ? add_build(b, list, &order, MODE_BASELINE) : NULL;
    b->plain = p->has_main ? build_add(list, p, MODE_BASELINE, features) : NULL;
    b->stated = projected_add(list, &order);
    order.design = similar;
    b->similar = projected_add(list, &order);
    projected_list(&b->stated, b->all);
    projected_list(&b->similar, b->all);
    return builds_make(list, error);
}

static case_error error_of(const trial *t, const projected_builds *builds, const GPtrArray *contenders)
{
    result *r = t->result;
    projected_take(t, builds, contenders, r);
    return measure_error(r->samples[ENTRANT_REAL], r->samples[ENTRANT_REAL_AGAIN], result_projected(r));
}

static void judge(validation_case *v, const trial *t, const pair_builds *b, const GPtrArray *contenders)
{
    result *r = t->result;
    v->measured = true;
    v->similar = error_of(t, &b->similar, contenders);
    v->error = error_of(t, &b->stated, contenders);
    if (b->baseline)
        speedup_compute(r);
    if (r->values == VALUES_REPLAYED && v->workload != WORKLOAD_OF_THE_USER)
        v->workload = WORKLOAD_STEERED;
    if (v->share < RARE_SHARE && v->workload != WORKLOAD_STEERED)
        WARN(r->warnings, WARN_RARE, FACT(target, b->pair->name), FACT(percent, 100 * v->share));
}

static bool run_case(validation_case *v, trial *t, const pair_builds *b, GError **error)
{
    g_autoptr(GPtrArray) contenders = contenders_new();
    contenders_add(contenders, ENTRANT_REAL, b->truth);
    if (b->truth != b->real)
        contenders_add(contenders, ENTRANT_REAL_IN_ASM, b->real);
    if (b->baseline)
        contenders_add(contenders, ENTRANT_BASELINE, b->baseline);
    if (!trial_gate(t, b->plain, error) || !trial_check(t, contenders, error) ||
        !trial_audit(t, b->all, error))
        return false;
    double runs;
    g_ptr_array_unref(projection_count_sites(t, b->stated.of[STAND_IN_PROXY], &runs));
    const work_done ran = profile_work(t, b->real);
    v->share = ran.in_sites / ran.instructions;
    if (ran.in_sites == 0)
        return true;
    contenders_add(contenders, ENTRANT_REAL_AGAIN, b->truth);
    projected_enter(t, &b->stated, contenders);
    projected_enter(t, &b->similar, contenders);
    if (!trial_time(t, contenders, error))
        return false;
    if (trial_alive(t))
        judge(v, t, b, contenders);
    return true;
}

/* A bundled kernel calls nothing through a pointer that has a site. */
static bool is_for_another_pair(const trial *t, const pair_builds *b)
{
    double runs;
    g_autoptr(GPtrArray) sites = profile_sites(t, b->real, &runs);
    return sites->len == 0;
}

static validation_case start_case(const trial *t, const pair *target, bool bundled)
{
    validation_case v = {t->result, pair_describe(target), WORKLOAD_OF_THE_USER, .share = (double)NAN};
    if (bundled)
        v.workload = g_str_has_suffix(t->kernel, "_chain")    ? WORKLOAD_LATENCY
                     : g_str_has_suffix(t->kernel, "_stream") ? WORKLOAD_MEMORY
                                                              : WORKLOAD_THROUGHPUT;
    if (bundled && g_str_equal(t->kernel, "ntt_paper") && t->size == 1 << 14)
        v.paper = pair_paper_errors(target);
    return v;
}

static bool was_matched(const GArray *cases, const pair *target, const trial *t)
{
    EACH_VALUE (validation_case, v, cases)
        if (v->measured && g_str_equal(v->pair.target, target->name) &&
            g_str_equal(v->result->kernel, t->kernel) && v->result->size == t->size)
            return v->result->terms.matched && v->result->values == VALUES_GARBAGE && !v->result->unfair &&
                   !v->paper;
    return false;
}

static bool run_kernels(session *s, GArray *cases, const build *emulation, const pair *target,
                        GPtrArray *list, blueprint *plans, GError **error)
{
    const bool bundled = s->options->files->len == 0, repadded = plans->brief.avoids_matches;
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    pair_builds b = {target, all};
    g_autoptr(GPtrArray) trials =
        add_builds(&b, list, emulation->program, plans, error) ? session_trials(s, emulation, error) : NULL;
    if (!trials)
        return false;
    EACH (trial, t, trials) {
        if ((bundled && is_for_another_pair(t, &b)) || (repadded && !was_matched(cases, target, t)))
            continue;
        t->measures_error = true;
        validation_case v = start_case(t, target, bundled);
        v.repadded = repadded;
        if (!run_case(&v, t, &b, error))
            return false;
        if (trial_alive(t) && !v.measured)
            continue;
        outcome_add(s->outcome, t->result);
        g_array_append_val(cases, v);
    }
    return true;
}

static blueprint *plans_for(session *s, const program *p, const pair *target, bool avoids_matches,
                            GError **error)
{
    g_autoptr(blueprint) plans = blueprint_new(p->extensions, s->options->toolchain.cc, &s->modeller);
    plans->brief.only = target->instruction;
    plans->brief.avoids_matches = avoids_matches;
    return blueprint_add(plans, error) ? g_steal_pointer(&plans) : NULL;
}

static const built_instruction *target_in(const blueprint *plans)
{
    return design_find(plans->designs->pdata[0], plans->brief.only->name);
}

/* A new proposal seldom has a match. So a bundled pair that has one is run again without, if quicker
 * instructions can be padded to its figures. */
bool validation_run_pair(session *s, GArray *cases, const build *emulation, const pair *target,
                         GPtrArray *list, GError **error)
{
    const program *p = emulation->program;
    g_autoptr(blueprint) plans = plans_for(s, p, target, false, error);
    if (!plans || !run_kernels(s, cases, emulation, target, list, plans, error))
        return false;
    if (s->options->files->len > 0 || !target_in(plans)->matched)
        return true;
    g_autoptr(blueprint) padded = plans_for(s, p, target, true, NULL);
    return !padded || target_in(padded)->extrapolated ||
           run_kernels(s, cases, emulation, target, list, padded, error);
}
