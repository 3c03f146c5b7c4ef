#include "pisa/studies/explore/questions.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/studies/probe.h"
#include "pisa/studies/explore/variants.h"
#include "pisa/toolchain/make.h"
#include "proxies/reading/description.h"
#include "proxies/checking/effects.h"
#include "proxies/slowdown.h"
#include "base/support/text.h"
#include <math.h>

static const unsigned STEPS[] = {1, 2, 4, 8, 16};

/* One variant's copy of the description, in the place of the program's own. */
typedef struct {
    variant_result facts;
    description *copy;
    instruction *slowed;
    GPtrArray *extensions;
    blueprint *blueprint;
} step;

typedef struct {
    const trial *trial;
    const build_set *set;
    const description *owner;
    const instruction *target;
    GPtrArray *variants, *steps;
} sweep;

static void step_free(step *each)
{
    g_clear_pointer(&each->blueprint, blueprint_free);
    g_ptr_array_unref(each->extensions);
    description_free(each->copy);
    g_free(each);
}

/* The first instruction of that mnemonic that has a site. */
static bool find_target(sweep *w, const char *wanted, GError **error)
{
    const build *proxy = w->set->projected.of[STAND_IN_PROXY];
    g_autoptr(GPtrArray) names = strings_new();
    EACH (description, extension, proxy->program->extensions)
        EACH (instruction, proposed, extension->instructions) {
            if (!build_uses(proxy, proposed->name))
                continue;
            w->owner = extension;
            w->target = proposed;
            if (g_str_equal(proposed->mnemonic, wanted))
                return true;
            strings_add_once(names, proposed->mnemonic);
        }
    return FAIL(error, STATUS_INPUT, "--slower: %s uses no '%s' with these features. %s",
                proxy->program->path, wanted, text_suggest(wanted, names));
}

static bool kernel_uses(const trial *t, const build *proxy, const char *mnemonic)
{
    double runs;
    g_autoptr(GPtrArray) sites = profile_sites(t, proxy, &runs);
    EACH (site, each, sites)
        if (g_str_equal(each->mnemonic, mnemonic))
            return true;
    return false;
}

static bool add_step(session *s, sweep *w, slowed_kind kind, unsigned steps, GError **error)
{
    description *copy = description_load(w->owner->path, error);
    if (!copy)
        return false;
    step *added = g_new0(step, 1);
    *added = (step){{.slowed = text_keep(w->target->mnemonic), .kind = kind, .steps = steps},
                    copy,
                    .extensions = g_ptr_array_new()};
    g_ptr_array_add(w->steps, added);
    EACH (description, extension, w->set->baseline->program->extensions)
        g_ptr_array_add(added->extensions, extension == w->owner ? copy : extension);
    EACH (instruction, each, copy->instructions)
        added->slowed = g_str_equal(each->name, w->target->name) ? each : added->slowed;
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, copy);
    const char *cc = s->options->toolchain.cc;
    if (!effects_decode(one, cc, true, error) || !blueprint_fill_proxies(one, cc, &s->modeller, error))
        return false;
    return slow_down(copy, w->target->mnemonic, kind == SLOWED_ISSUE ? SLOWER_ISSUE : SLOWER_LATENCY, steps,
                     error) &&
           effects_decode(one, cc, true, error);
}

static bool add_all_steps(session *s, sweep *w, GError **error)
{
    if (!add_step(s, w, SLOWED_NOT, 0, error))
        return false;
    for (slowed_kind kind = SLOWED_LATENCY; kind <= SLOWED_ISSUE; kind++)
        for (size_t i = 0; i < G_N_ELEMENTS(STEPS); i++)
            if (!add_step(s, w, kind, STEPS[i], error))
                return false;
    return true;
}

/* Measures what each step adds to the proxy. The first adds nothing. */
static bool measure_steps(session *s, const sweep *w, GError **error)
{
    g_autofree form_figures *figures = g_new0(form_figures, w->steps->len);
    g_autoptr(GArray) probes = VALUES_NEW(probe);
    EACH (step, each, w->steps)
        probe_add(probes, each->slowed, &each->slowed->proxy, &figures[probes->len]);
    if (!probes_measure(s, probes, error))
        return false;
    /* Readers of this record may rely on its naming the model. */
    probes_model(s, probes, extensions_need(w->set->baseline->program->extensions));
    for (unsigned i = 0; i < w->steps->len; i++) {
        variant_result *facts = &((step *)w->steps->pdata[i])->facts;
        facts->added_latency = figures[i].measured[SHAPE_LATENCY] - figures[0].measured[SHAPE_LATENCY];
        facts->added_issue = figures[i].measured[SHAPE_THROUGHPUT] - figures[0].measured[SHAPE_THROUGHPUT];
    }
    return true;
}

/* Stated hardware gets the cycles that the proxy got. */
static bool add_variant(session *s, const sweep *w, step *each, GError **error)
{
    hardware *stated = &each->slowed->hardware;
    if (each->facts.kind == SLOWED_LATENCY)
        stated->added_latency = fmax(0, round(each->facts.added_latency));
    if (each->facts.kind == SLOWED_ISSUE)
        stated->added_throughput = fmax(0, timing_round_throughput(each->facts.added_issue));
    each->blueprint = blueprint_make(each->extensions, s->options->toolchain.cc, &s->modeller, true, error);
    if (!each->blueprint)
        return false;
    projected_order order = build_set_order(w->set, w->set->baseline->program->features);
    order.blueprint = each->blueprint;
    variant_add(w->variants, w->trial, projected_add(w->set->list, &order))->facts = each->facts;
    return true;
}

static bool add_variants(session *s, sweep *w, GError **error)
{
    if (!add_all_steps(s, w, error) || !measure_steps(s, w, error))
        return false;
    EACH (step, each, w->steps)
        if (!add_variant(s, w, each, error))
            return false;
    return builds_make(w->set->list, error);
}

break_even slower_break_even(const double *cycles, const double *speedups, size_t count)
{
    size_t i = 0;
    while (i < count && speedups[i] > 1)
        i++;
    if (i == 0)
        return (break_even){NEVER_AHEAD};
    if (i == count)
        return (break_even){STILL_AHEAD, cycles[i - 1]};
    /* Time, not speedup, grows evenly with the cycles added. */
    const double share = (1 - 1 / speedups[i - 1]) / (1 / speedups[i] - 1 / speedups[i - 1]);
    return (break_even){BREAKS_EVEN, cycles[i - 1] + share * (cycles[i] - cycles[i - 1])};
}

static break_even_band break_even_of(const GPtrArray *variants, slowed_kind kind)
{
    enum { POINTS = G_N_ELEMENTS(STEPS) + 1 };
    double cycles[POINTS], proxy[POINTS], cautious[POINTS];
    size_t count = 0;
    EACH (variant, v, variants) {
        const variant_result *facts = &v->facts;
        const band *ends = &v->result->speedup.band;
        if (!ends->known || (facts->kind != kind && facts->kind != SLOWED_NOT))
            continue;
        cycles[count] = kind == SLOWED_LATENCY ? facts->added_latency : facts->added_issue;
        proxy[count] = ends->best.value;
        cautious[count++] = ends->cautious.value;
    }
    return (break_even_band){slower_break_even(cycles, proxy, count),
                             slower_break_even(cycles, cautious, count)};
}

bool slower_explore(session *s, trial *t, const build_set *set, const char *mnemonic, study *found,
                    GError **error)
{
    g_autoptr(GPtrArray) variants = variant_list_new();
    g_autoptr(GPtrArray) steps = LIST_NEW(step_free);
    g_autoptr(GPtrArray) audited = g_ptr_array_new();
    build *proxy = set->projected.of[STAND_IN_PROXY];
    g_ptr_array_add(audited, proxy);
    sweep w = {t, set, .variants = variants, .steps = steps};
    if (!find_target(&w, mnemonic, error) || !trial_audit(t, audited, error))
        return false;
    if (trial_alive(t) && !kernel_uses(t, proxy, mnemonic))
        result_refuse(t->result, RESULT_SKIPPED, STATUS_DONE, "%s does not use %s.", t->kernel, mnemonic);
    if (!trial_alive(t))
        return true;
    if (!add_variants(s, &w, error) || !variants_run(t, set, variants, error))
        return false;
    const result *unslowed = ((variant *)variants->pdata[0])->result;
    if (!result_alive(unslowed)) {
        result_refuse_like(t->result, unslowed);
        return true;
    }
    const study conclusion = {
        .slowed = text_keep(mnemonic),
        .by_latency = break_even_of(variants, SLOWED_LATENCY),
        .by_issue = break_even_of(variants, SLOWED_ISSUE),
    };
    *found = variants_conclude(s->outcome, conclusion, t, variants);
    return true;
}
