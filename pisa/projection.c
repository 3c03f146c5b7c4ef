#include "pisa/projection.h"
#include "proxies/catalog.h"
#include "proxies/lint.h"
#include "proxies/template.h"
#include "support/stats.h"
#include "support/text.h"

static const double WIDE_BAND = 1.5, INVERTED_BAND = 1.02;

/* Whether some instruction has two baselines, apart from those of the features `except`. */
static bool offers_other_baseline(const program *p, const GPtrArray *except)
{
    EACH (description, extension, p->extensions)
        EACH (instruction, proposed, extension->instructions)
            if (proposed->baseline.text && strstr(proposed->baseline.text, "PISA_OTHER_BASELINE") &&
                !(except && strings_have(except, proposed->feature)))
                return true;
    return false;
}

static bool same_code(const build *a, const build *b)
{
    g_autofree char *first = build_fingerprint(a), *second = build_fingerprint(b);
    return g_str_equal(first, second);
}

build_set *build_set_make(const program *p, GError **error)
{
    g_autoptr(build_set) set = g_new0(build_set, 1);
    set->list = build_list_new();
    __typeof__(build_add) *add = p->missing ? build_add_modelled : build_add;
    set->baseline = add(set->list, p, "baseline", p->features);
    set->checked_baseline = p->missing ? build_add(set->list, p, "baseline", p->features) : set->baseline;
    set->emulation = build_add(set->list, p, "emulate", p->features);
    set->proxy = add(set->list, p, "proxy", p->features);
    set->cautious = add(set->list, p, "cautious", p->features);
    build *other = !p->missing && offers_other_baseline(p, NULL)
                       ? build_add(set->list, p, "baseline", p->features)
                       : NULL;
    if (other)
        strings_add(other->flags, "-DPISA_OTHER_BASELINE=1");
    if (!builds_make(set->list, error))
        return NULL;
    set->other_baseline = other && !same_code(other, set->baseline) ? other : NULL;
    return g_steal_pointer(&set);
}

build *build_set_projected(const build_set *set, const char *mode, const GPtrArray *features)
{
    build *b = build_add(set->list, set->baseline->program, mode, features);
    if (set->prefers_other)
        strings_add(b->flags, "-DPISA_OTHER_BASELINE=1");
    return build_reuse(set->list, b);
}

void build_set_free(build_set *set)
{
    g_ptr_array_unref(set->list);
    g_free(set);
}

GPtrArray *projection_baselines(const trial *t, const build_set *set)
{
    GPtrArray *contenders = contenders_new();
    contenders_add(contenders, "baseline", set->checked_baseline, "run");
    if (set->other_baseline)
        contenders_add(contenders, "other_baseline", set->other_baseline, "run");
    if (get_flag(t->fields, "baseline"))
        contenders_add(contenders, "own_baseline", set->checked_baseline, "baseline");
    return contenders;
}

const build *projection_baseline_build(const trial *t, const build_set *set)
{
    return get_flag(t->result, "baselines_swapped") ? set->other_baseline : set->baseline;
}

GPtrArray *projection_note_sites(const trial *t, const build *proxy, json_t *result)
{
    g_autoptr(GPtrArray) intrinsics = strings_new();
    double runs;
    put(result, "sites", trial_sites(t, proxy, intrinsics, &runs));
    GPtrArray *used = g_ptr_array_new();
    EACH (char, name, intrinsics) {
        const instruction *proposed = catalog_find_intrinsic(proxy->program->extensions, name);
        if (proposed) {
            g_ptr_array_add(used, (void *)proposed);
            lint_instruction(proposed, result);
        }
    }
    if (used->len && runs == 0)
        put_warning(result, "no-sites",
                    "%s never runs its proposed instructions, so there is nothing to project. Try other %s.",
                    t->kernel, proxy->program->whole ? "--args" : "sizes");
    else if (runs == 0)
        put_warning(
            result, "no-sites",
            "%s has no proposed instruction in its timed code, so there is nothing "
            "to project. It calls none, their features are off (see --features), or their results are "
            "unused.",
            t->kernel);
    return used;
}

json_t *projection_speedup(const json_t *timed, const char *proxy, const char *cautious)
{
    const json_t *samples = get(timed, "samples");
    const char *over = result_best_baseline(timed);
    json_t *speedup = json_object();
    put_text(speedup, "over", over);
    put(speedup, "proxy", estimate_to_json(stats_ratio(get(samples, over), json_object_get(samples, proxy))));
    put(speedup, "cautious",
        estimate_to_json(stats_ratio(get(samples, over), json_object_get(samples, cautious))));
    return speedup;
}

/* How the two forms of the instructions differ. */
static char *differences(const GPtrArray *used)
{
    g_autoptr(GPtrArray) reasons = strings_new();
    EACH (instruction, proposed, used) {
        g_autofree char *dropped = template_dropped(proposed, proposed->proxy.text);
        if (proposed->cautious.text && dropped)
            strings_addf(reasons, "%s (%s)", proposed->mnemonic, dropped);
    }
    g_autofree char *list = strings_join(reasons, ", ");
    if (reasons->len == 0)
        return g_strdup("The cautious forms take more time or more ports than the proxies");
    return g_strdup_printf("The proxies leave out operands: %s. Any dependency chain through those loses its "
                           "latency, while the cautious forms keep it and pay for extra instructions",
                           list);
}

void projection_judge_band(json_t *result, const GPtrArray *used)
{
    const estimate proxy = estimate_from_json(get(result, "speedup.proxy"));
    const estimate cautious = estimate_from_json(get(result, "speedup.cautious"));
    if (proxy.value > WIDE_BAND * cautious.value) {
        g_autofree char *why = differences(used);
        put_warning(result, "wide-band",
                    "The band is wide: its ends differ by %.1f×. %s. Where the truth lies "
                    "depends on how the hardware is built.",
                    proxy.value / cautious.value, why);
    } else if (cautious.low > proxy.high && cautious.value > INVERTED_BAND * proxy.value) {
        put_warning(result, "inverted-band",
                    "The band is inverted: the cautious build is the faster by %.0f%%. "
                    "Either a proxy is slower than its cautious form on this CPU, or the compiler copied "
                    "registers or ordered the code differently. Compare them with 'pisa isa' and 'pisa mca'.",
                    100 * (cautious.value / proxy.value - 1));
    }
}

bool projection_run(trial *t, const build_set *set, bool timed, GError **error)
{
    if (set->baseline->warnings)
        put_warning(t->result, "compiler", "The compiler warned:\n%.2000s", set->baseline->warnings);
    g_autoptr(GPtrArray) contenders = projection_baselines(t, set);
    const char *missing = set->baseline->program->missing;
    g_autoptr(GPtrArray) audited = g_ptr_array_new();
    g_ptr_array_add(audited, set->baseline);
    g_ptr_array_add(audited, set->proxy);
    g_ptr_array_add(audited, set->cautious);
    if (set->other_baseline)
        g_ptr_array_add(audited, set->other_baseline);
    if (!trial_check(t, contenders, error) || (!missing && !trial_audit(t, audited, error)))
        return false;
    g_autoptr(GPtrArray) used = projection_note_sites(t, set->proxy, t->result);
    if (missing && trial_alive(t)) {
        put_text(t->result, "missing", missing);
        put_warning(t->result, "not-audited",
                    "The audit needs a CPU with %s. If the kernel's path depends on proposed "
                    "instructions, it will be refused there, and this estimate means nothing.",
                    missing);
    }
    if (!timed || missing)
        return true;
    contenders_add(contenders, "proxy", set->proxy, "run");
    contenders_add(contenders, "cautious", set->cautious, "run");
    if (!trial_time(t, contenders, error))
        return false;
    if (trial_alive(t)) {
        put(t->result, "speedup", projection_speedup(t->result, "proxy", "cautious"));
        projection_judge_band(t->result, used);
    }
    return true;
}

bool projection_can_time(const build_set *set, GError **error)
{
    const program *p = set->baseline->program;
    return !p->missing || FAIL(error, STATUS_HOST,
                               "%s: this CPU lacks %s, so nothing can be timed. Run it on one that has it, "
                               "or use 'pisa project' for an estimate.",
                               p->path, p->missing);
}

/* Where a projected build will hold a baseline that comes in two sequences, a short race picks the one. */
static bool fit_to_trial(const trial *t, build_set *set, GError **error)
{
    const program *p = set->baseline->program;
    const bool any_may_be_off = g_str_equal(t->session->options->command, "explore");
    if (!set->other_baseline || !offers_other_baseline(p, any_may_be_off ? NULL : p->features))
        return true;
    g_autoptr(json_t) outcome = json_deep_copy(t->result);
    g_autoptr(GPtrArray) contenders = projection_baselines(t, set);
    trial race = *t;
    race.result = outcome;
    race.effort = 0.15;
    if (!trial_time(&race, contenders, error))
        return false;
    set->prefers_other = get_number(outcome, "ns_per_unit.other_baseline") >
                             1.02 * get_number(outcome, "ns_per_unit.baseline") &&
                         get_flag(outcome, "baselines_swapped");
    set->proxy = build_set_projected(set, "proxy", p->features);
    set->cautious = build_set_projected(set, "cautious", p->features);
    return builds_make(set->list, error);
}

static bool each_trial(const build_set *set, projection_step *step, GError **error)
{
    g_autoptr(GPtrArray) trials = trials_new(set->emulation, error);
    if (!trials)
        return false;
    EACH (trial, t, trials) {
        push(t->session->record, "results", json_incref(t->result));
        build_set fitted = *set;
        if (!fit_to_trial(t, &fitted, error) || !step(t, &fitted, error))
            return false;
    }
    return true;
}

bool projection_each(session *s, projection_step *step, GError **error)
{
    if (!session_load_catalog(s, s->options->isa, error))
        return false;
    g_autoptr(GPtrArray) programs = programs_open(s, s->options->files, NULL, error);
    if (!programs)
        return false;
    /* Everything compiles before anything is timed, so that a late error wastes no measurement. */
    g_autoptr(GPtrArray) sets = g_ptr_array_new_with_free_func((GDestroyNotify)build_set_free);
    EACH (program, p, programs) {

        build_set *set = build_set_make(p, error);
        if (!set)
            return false;
        g_ptr_array_add(sets, set);
    }
    EACH (build_set, set, sets)
        if (!each_trial(set, step, error))
            return false;
    return true;
}
