#include "pisa/commands/commands.h"
#include "pisa/projection.h"
#include "proxies/catalog.h"
#include "support/cpu.h"
#include "support/files.h"
#include "support/stats.h"
#include "support/text.h"
#include "validate/measure.h"
#include "validate/pairs.h"
#include <math.h>

static const double RARE_SHARE = 0.02;

/* The builds for one pair. In all of them the other pairs' instructions are real. */
typedef struct {
    const pair *pair;
    GPtrArray *timed;
    build *real, *proxy, *cautious, *baseline;
} pair_builds;

static build *add_build(pair_builds *b, GPtrArray *list, const program *p, const char *mode)
{
    g_autoptr(GPtrArray) features = catalog_features(p->extensions, true);
    build *added = build_add(list, p, mode, features);
    strings_add(added->flags, "-DPISA_VALIDATE");
    strings_addf(added->flags, "-DPISA_TARGET_%s", b->pair->instruction->name);
    g_ptr_array_add(b->timed, added);
    return added;
}

static bool run_case(trial *t, const pair_builds *b, GError **error)
{
    g_autoptr(GPtrArray) contenders = contenders_new();
    contenders_add(contenders, "real", b->real, "run");
    if (b->baseline)
        contenders_add(contenders, "baseline", b->baseline, "run");
    if (!trial_check(t, contenders, error) || !trial_audit(t, b->timed, error))
        return false;
    put(t->result, "sites", trial_sites(t, b->proxy, NULL, NULL));
    const block_facts ran = trial_totals(t, b->real);
    put_number(t->result, "share", ran.in_sites / ran.instructions);
    if (ran.in_sites == 0)
        return true;
    contenders_add(contenders, "real_again", b->real, "run");
    contenders_add(contenders, "proxy", b->proxy, "run");
    contenders_add(contenders, "cautious", b->cautious, "run");
    if (!trial_time(t, contenders, error))
        return false;
    if (!trial_alive(t))
        return true;

    measure_error(t->result);
    const json_t *samples = get(t->result, "samples");
    if (b->baseline)
        put(put(t->result, "speedup", projection_speedup(t->result, "proxy", "cautious")), "real",
            estimate_to_json(stats_ratio(get(samples, "baseline"), get(samples, "real"))));
    if (get_number(t->result, "share") < RARE_SHARE)
        put_warning(t->result, "rare",
                    "%s is only %.1f%% of the instructions that run, so a small error proves "
                    "little. Use a kernel that spends its time there.",
                    b->pair->name, 100 * get_number(t->result, "share"));
    return true;
}

/* Adds a result for each kernel of the emulation's program that runs the pair's instruction. */
static bool run_pair(const build *emulation, const pair *target, GPtrArray *list, GError **error)
{
    const program *p = emulation->program;
    g_autoptr(GPtrArray) timed = g_ptr_array_new();
    pair_builds b = {target, timed};
    b.real = add_build(&b, list, p, "real");
    b.proxy = add_build(&b, list, p, "proxy");
    b.cautious = add_build(&b, list, p, "cautious");
    b.baseline = target->instruction->baseline.text ? add_build(&b, list, p, "baseline") : NULL;
    g_autoptr(GPtrArray) trials = builds_make(list, error) ? trials_new(emulation, error) : NULL;
    if (!trials)
        return false;
    EACH (trial, t, trials) {
        if (!run_case(t, &b, error))
            return false;
        if (trial_alive(t) && !get(t->result, "error_percent"))
            continue;
        put_text(t->result, "target", target->name);
        put(t->result, "pair", pair_describe(target));
        if (p->session->options->files->len == 0) {
            put_text(t->result, "bound", g_str_has_suffix(t->kernel, "_chain") ? "latency" : "throughput");
            if (g_str_equal(t->kernel, "ntt_paper") && t->size == 1 << 14)
                put(t->result, "paper", pair_paper_figures(target));
        }
        push(p->session->record, "results", json_incref(t->result));
    }
    return true;
}

static bool host_lacks(const pair *target, const char *feature, GError **error)
{
    return FAIL(error, STATUS_HOST,
                "%s needs %s, which this CPU lacks. 'pisa validate --list' shows the pairs "
                "that it can run.",
                target->name, feature);
}

static bool run_file(session *s, const char *path, const GPtrArray *flags, const GPtrArray *pairs,
                     GError **error)
{
    g_autoptr(GPtrArray) files = strings_new();
    strings_add(files, path);
    g_autoptr(GPtrArray) programs = programs_open(s, files, flags, error);
    if (!programs)
        return false;
    const program *p = programs->pdata[0];
    g_autoptr(GPtrArray) candidates = g_ptr_array_new();
    EACH (pair, target, pairs)
        if (g_ptr_array_find(p->extensions, target->extension, NULL))
            g_ptr_array_add(candidates, target);
    if (p->missing && candidates->len)
        return host_lacks(candidates->pdata[0], p->missing, error);

    /* Among several pairs, one build with them all real shows which are worth building for. */
    g_autoptr(GPtrArray) list = build_list_new();
    const build *emulation = build_add(list, p, "emulate", p->features);
    const build *probe = candidates->len > 1 ? build_add(list, p, "real", p->features) : NULL;
    if (probe && !builds_make(list, error))
        return false;
    EACH (pair, target, candidates)
        if ((!probe || strings_have(probe->map.intrinsics, target->instruction->name)) &&
            !run_pair(emulation, target, list, error))
            return false;
    return true;
}

static bool run_bundled(session *s, pair *target, GError **error)
{
    const char *missing = cpu_first_missing(target->extension->requires);
    if (missing && s->options->targets->len)
        return host_lacks(target, missing, error);
    if (missing) {
        json_t *result = push(s->record, "results",
                              json_pack("{sssssn}", "target", target->name, "kernel", "", "speedup"));
        session_refuse(s, result, "skipped", STATUS_DONE, "%s needs %s, which this CPU lacks.", target->name,
                       missing);
        return true;
    }
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, target);
    g_autoptr(GPtrArray) ntt_flags = pair_ntt_flags(target);
    g_autofree char *ntt = data_path("kernels/ntt.c"), *workloads = pair_workloads(target);
    /* --kernel may name a kernel of only one of the two files. */
    const GPtrArray *chosen = s->options->kernels;
    const bool ntt_chosen = strings_have(chosen, "ntt_paper");
    return (!ntt_flags || (chosen->len && !ntt_chosen) || run_file(s, ntt, ntt_flags, one, error)) &&
           (ntt_chosen || run_file(s, workloads, NULL, one, error));
}

static bool run_suite(session *s, const GPtrArray *pairs, GError **error)
{
    if (s->options->isa->len)
        return FAIL(error, STATUS_INPUT,
                    "%s: pairs of your own need a kernel that uses them. Run 'pisa validate "
                    "KERNEL.c --isa FILE'.",
                    (char *)s->options->isa->pdata[0]);
    for (unsigned i = 0; i < pairs->len; i++) {
        progress_stage(i + 1, pairs->len);
        if (!run_bundled(s, pairs->pdata[i], error))
            return false;
    }
    return true;
}

static void apply_threshold(session *s)
{
    const double limit = s->options->max_error, worst = fabs(get_number(s->record, "summary.worst_error"));
    if (limit >= 0 && worst > limit) {
        put_warning(s->record, "max-error", "The error of %s, %.1f%%, is over the %g%% of --max-error.",
                    get_text(s->record, "summary.worst_case"), worst, limit);
        session_earn(s, STATUS_KERNEL);
    }
}

bool command_validate(session *s, GError **error)
{
    const settings *options = s->options;
    g_autoptr(GPtrArray) pairs = session_load_catalog(s, options->isa, error)
                                     ? pairs_choose(s->catalog, options->targets, error)
                                     : NULL;
    if (!pairs)
        return false;
    if (options->list) {
        EACH (pair, each, pairs)
            push(s->record, "pairs", pair_describe(each));
        return true;
    }
    const char *path = options->files->len ? options->files->pdata[0] : NULL;
    if (!(path ? run_file(s, path, NULL, pairs, error) : run_suite(s, pairs, error)))
        return false;
    if (json_array_size(get(s->record, "results")) == 0)
        return FAIL(error, STATUS_INPUT,
                    "%s: no kernel runs %s, so there is no error to measure. Include the "
                    "pair's header after <immintrin.h>, and use its result.",
                    path ? path : "the bundled workloads",
                    options->targets->len ? (char *)options->targets->pdata[0]
                                          : "an instruction that has a 'real' form");
    put(s->record, "summary", measure_summary(get(s->record, "results")));
    apply_threshold(s);
    return true;
}
