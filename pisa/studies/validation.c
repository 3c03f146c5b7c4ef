#include "pisa/studies/validation.h"
#include "pisa/studies/sequence_checks.h"
#include "pisa/studies/validation_case.h"
#include "pisa/toolchain/make.h"
#include "pisa/toolchain/sources.h"
#include "base/support/system/files.h"
#include "base/support/progress.h"
#include "base/support/text.h"
#include <math.h>

static bool host_lacks(const pair *target, const char *feature, GError **error)
{
    return FAIL(error, STATUS_HOST,
                "%s needs %s, which this CPU lacks. 'pisa validate --list' shows the pairs "
                "that it can run.",
                target->name, feature);
}

static bool run_program(session *s, GArray *cases, const program *p, const GPtrArray *pairs, GError **error)
{
    g_autoptr(GPtrArray) candidates = g_ptr_array_new();
    EACH (pair, target, pairs)
        if (g_ptr_array_find(p->extensions, target->extension, NULL))
            g_ptr_array_add(candidates, target);
    if (p->missing && candidates->len)
        return host_lacks(candidates->pdata[0], p->missing, error);

    /* Among several pairs, one build with them all real shows which are worth building for. */
    g_autoptr(GPtrArray) list = build_list_new();
    const build *emulation = build_add(list, p, MODE_EMULATE, p->features);
    const build *probe = candidates->len > 1 ? build_add(list, p, MODE_REAL, p->features) : NULL;
    if (probe && !builds_make(list, error))
        return false;
    EACH (pair, target, candidates)
        if ((!probe || build_uses(probe, target->instruction->name)) &&
            !validation_run_pair(s, cases, emulation, target, list, error))
            return false;
    return true;
}

static bool run_file(session *s, GArray *cases, const char *path, const GPtrArray *flags,
                     const GPtrArray *pairs, GError **error)
{
    g_autoptr(GPtrArray) files = strings_new();
    strings_add(files, path);
    g_autoptr(GPtrArray) programs = programs_open(s->tools, files, flags, error);
    return programs && run_program(s, cases, programs->pdata[0], pairs, error);
}

static bool run_users(session *s, GArray *cases, const GPtrArray *pairs, GError **error)
{
    g_autoptr(GPtrArray) programs = session_programs(s, error);
    return programs && run_program(s, cases, programs->pdata[0], pairs, error);
}

static bool run_bundled(session *s, GArray *cases, pair *target, bool named, GError **error)
{
    const char *missing = cpu_first_missing(target->extension->requires);
    if (missing && named)
        return host_lacks(target, missing, error);
    if (missing) {
        g_autoptr(result) r = result_new("", NULL);
        g_array_append_val(cases, ((validation_case){r, pair_describe(target), .share = (double)NAN}));
        result_refuse(outcome_add(s->outcome, r), RESULT_SKIPPED, STATUS_DONE,
                      "%s needs %s, which this CPU lacks.", target->name, missing);
        return true;
    }
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, target);
    g_autoptr(GPtrArray) ntt_flags = pair_ntt_flags(target);
    const char *ntt = data_path("kernels/ntt.c");
    g_autofree char *workloads = pair_workloads(target);
    /* --kernel may name a kernel of only one of the two files. */
    const GPtrArray *chosen = s->options->toolchain.kernels;
    const bool ntt_chosen = strings_have(chosen, "ntt_paper");
    if (ntt_flags && (chosen->len == 0 || ntt_chosen) && !run_file(s, cases, ntt, ntt_flags, one, error))
        return false;
    return ntt_chosen || run_file(s, cases, workloads, NULL, one, error);
}

static bool run_suite(session *s, GArray *cases, const GPtrArray *pairs, bool named, GError **error)
{
    if (s->options->toolchain.isa->len)
        return FAIL(error, STATUS_INPUT,
                    "%s: pairs of your own need a kernel that uses them. Run 'pisa validate "
                    "KERNEL.c --isa FILE'.",
                    (char *)s->options->toolchain.isa->pdata[0]);
    if (s->options->toolchain.kernels->len && !named)
        return FAIL(error, STATUS_INPUT,
                    "--kernel: each bundled pair has its own kernels. Name one with --target.");
    for (unsigned i = 0; i < pairs->len; i++) {
        progress_stage(i + 1, pairs->len);
        if (!run_bundled(s, cases, pairs->pdata[i], named, error))
            return false;
    }
    return true;
}

static case_group group_of(const validation_case *v)
{
    const pair_facts *facts = &v->pair;
    if (v->result->values == VALUES_REPLAYED)
        return GROUP_REPLAYED;
    return facts->has_cautious_form ? GROUP_CAUTIOUS_FORM : GROUP_PROXY_ONLY;
}

static error_summary summarise_cases(const GPtrArray *cases, bool similar)
{
    g_autoptr(GArray) errors = VALUES_NEW(case_error);
    EACH (validation_case, v, cases)
        g_array_append_vals(errors, similar ? &v->similar : &v->error, 1);
    return measure_summary(errors);
}

static error_summary summarise_group(const GPtrArray *measured, case_group group)
{
    g_autoptr(GPtrArray) cases = g_ptr_array_new();
    EACH (validation_case, v, measured)
        if (group_of(v) == group && !v->repadded && v->pair.half != HALF_NEW)
            g_ptr_array_add(cases, v);
    return summarise_cases(cases, true);
}

static case_method method_of(const result *r)
{
    if (r->unfair)
        return METHOD_UNFAIR;
    if (r->values == VALUES_REPLAYED)
        return METHOD_REPLAYED;
    return r->terms.matched ? METHOD_MATCHED : METHOD_PADDED;
}

static error_summary summarise_method(const GPtrArray *measured, case_method method)
{
    g_autoptr(GPtrArray) cases = g_ptr_array_new();
    EACH (validation_case, v, measured)
        if (method_of(v->result) == method)
            g_ptr_array_add(cases, v);
    return summarise_cases(cases, false);
}

static half_summary summarise_half(const GPtrArray *measured, pair_half half)
{
    g_autoptr(GPtrArray) cases = g_ptr_array_new();
    g_autoptr(GPtrArray) names = strings_new();
    EACH (validation_case, v, measured) {
        const pair_facts *facts = &v->pair;
        if (facts->half != half || facts->repeats || v->repadded || v->workload == WORKLOAD_OF_THE_USER)
            continue;
        g_ptr_array_add(cases, v);
        strings_add_once(names, facts->mirror_of ? facts->mirror_of : facts->target);
    }
    return (half_summary){names->len, summarise_cases(cases, false), summarise_cases(cases, true)};
}

static void summarise(const GArray *cases, validation_summary *summary)
{
    g_autoptr(GPtrArray) measured = g_ptr_array_new();
    EACH_VALUE (validation_case, v, cases)
        if (v->measured)
            g_ptr_array_add(measured, v);
    summary->all = summarise_cases(measured, false);
    for (case_group group = 0; group < CASE_GROUPS; group++)
        summary->groups[group] = summarise_group(measured, group);
    for (case_method method = 0; method < METHODS; method++)
        summary->methods[method] = summarise_method(measured, method);
    for (pair_half half = 0; half < HALVES; half++)
        summary->halves[half] = summarise_half(measured, half);
    if (measured->len) {
        const validation_case *worst = measured->pdata[summary->all.worst];
        summary->worst_case = text_intern("%s on %s", worst->pair.target, worst->result->kernel);
    }
}

static bool keep_half(GPtrArray *pairs, const char *half, GError **error)
{
    if (half && (strchr(half, ' ') || !text_among(half, "developed kept-back new")))
        return FAIL(error, STATUS_INPUT, "--half: there is no '%s'. Choose from: developed, kept-back, new.",
                    half);
    for (unsigned i = pairs->len; half && i-- > 0;)
        if (!g_str_equal(half, pair_half_name(pair_half_of(pairs->pdata[i]))))
            g_ptr_array_remove_index(pairs, i);
    return pairs->len > 0 ||
           FAIL(error, STATUS_INPUT, "--half: no pair of --target is in that half. Leave one out.");
}

static void apply_threshold(outcome *found, const validation_summary *summary, double limit)
{
    const double worst = fabs(summary->all.worst_error);
    if (limit >= 0 && worst > limit) {
        WARN(found->warnings, WARN_MAX_ERROR, FACT(case, summary->worst_case), FACT(percent, worst),
             FACT(limit, limit));
        found->earned = STATUS_KERNEL;
    }
}

bool study_validation(session *s, const validation_options *options, validation_report *report,
                      GError **error)
{
    *report = (validation_report){VALUES_NEW(pair_facts), VALUES_NEW(validation_case)};
    if (!session_open_tools(s, s->options->toolchain.isa, error) ||
        !sequences_check(s, s->tools->catalog, error))
        return false;
    g_autoptr(GPtrArray) pairs = pairs_choose(s->tools->catalog, options->targets, error);
    if (!pairs || !keep_half(pairs, options->half, error))
        return false;
    if (options->list) {
        EACH (pair, each, pairs) {
            const pair_facts facts = pair_describe(each);
            g_array_append_val(report->pairs, facts);
        }
        return true;
    }
    const char *path = s->options->files->len ? s->options->files->pdata[0] : NULL;
    const bool named = options->targets->len > 0;
    if (!(path ? run_users(s, report->cases, pairs, error)
               : run_suite(s, report->cases, pairs, named, error)))
        return false;
    if (s->outcome->results->len == 0)
        return FAIL(error, STATUS_INPUT,
                    "%s: no kernel runs %s, so there is no error to measure. Include the "
                    "pair's header after <immintrin.h>, and use its result.",
                    path ? path : "the bundled workloads",
                    named ? (char *)options->targets->pdata[0] : "an instruction that has a 'real' form");
    summarise(report->cases, &report->summary);
    apply_threshold(s->outcome, &report->summary, options->max_error);
    return true;
}

void validation_report_clear(validation_report *report)
{
    g_array_unref(report->pairs);
    g_array_unref(report->cases);
}
