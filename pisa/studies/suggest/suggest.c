#include "pisa/studies/suggest/suggest.h"
#include "base/support/text.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/check.h"
#include "pisa/engine/costs.h"
#include "pisa/studies/explore/variants.h"
#include "pisa/studies/suggest/formula.h"
#include "pisa/studies/suggest/shortlist.h"
#include "pisa/toolchain/make.h"
#include "proxies/reading/description.h"
#include <math.h>

/* The share of --time for each, which need only be ranked. */
static const double EFFORT = 0.25;

typedef struct {
    session *session;
    program *program;
    build_set *set;
    trial *trial;
    GArray *candidates;
    suggestion_report *report;
} inquiry;

static bool check_bounds(const suggest_options *options, GError **error)
{
    if (options->inputs < 1 || options->inputs > LIMIT_GROUP_INPUTS)
        return FAIL(error, STATUS_INPUT, "--inputs: give a number from 1 to the limit of %d.",
                    LIMIT_GROUP_INPUTS);
    return (options->length >= 2 && options->length <= LIMIT_GROUP_LENGTH) ||
           FAIL(error, STATUS_INPUT, "--length: give a number from 2 to the limit of %d.",
                LIMIT_GROUP_LENGTH);
}

static bool survey_today(const inquiry *q, GError **error)
{
    trial *t = q->trial;
    g_autoptr(GPtrArray) contenders = build_set_baselines(q->set, t);
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, q->set->baseline);
    return trial_gate(t, q->set->baseline, error) && trial_check(t, contenders, error) &&
           trial_audit(t, one, error) && costs_find(t, q->set->baseline, error);
}

static void count_kinds(const inquiry *q)
{
    const build *b = q->set->baseline;
    q->report->instructions = profile_work(q->trial, b).instructions;
    for (unsigned i = 0; i < b->blocks->len; i++)
        EACH_PIECE (p, build_block(b, i)) {
            const x86_instruction *code = piece_ending(build_block(b, i)->unit, p);
            const double runs = profile_runs_of_block(q->trial, b, i);
            q->report->branches += code->flow != FLOW_ON ? runs : 0;
            q->report->memory_moves +=
                code->flow == FLOW_ON && code->accesses && (code->copies || code->access[0].implicit) ? runs
                                                                                                      : 0;
        }
}

/* The host's plainest instruction on each unit gives the figures to start from. */
static bool assume_hardware(const inquiry *q, GError **error)
{
    const char *cc = q->session->options->toolchain.cc;
    g_autoptr(description) plainest = shortlist_describe(q->candidates, cc, error);
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, plainest);
    g_autoptr(blueprint) plans = plainest ? blueprint_new(one, cc, &q->session->modeller) : NULL;
    const design *d = plans ? blueprint_add(plans, error) : NULL;
    if (!d)
        return false;
    EACH_VALUE (candidate, c, q->candidates) {
        const demand *asked = &design_find(d, c->name)->asked;
        c->latency = round(demand_longest(asked)) + candidate_further_cycles(c);
        c->throughput = asked->throughput;
    }
    return true;
}

static void add_variants(const inquiry *q, GPtrArray *variants)
{
    EACH_VALUE (candidate, c, q->candidates) {
        GPtrArray *features = strings_new(), *extensions = strings_new();
        strings_add(features, c->name);
        strings_add(extensions, SUGGESTED_EXTENSION);
        const projected_order order = build_set_order(q->set, features);
        variant *v = variant_add(variants, q->trial, projected_add(q->set->list, &order));
        v->uses = (uint64_t)c->uses;
        g_ptr_array_unref(v->result->features);
        g_ptr_array_unref(v->result->extensions);
        v->result->features = features;
        v->result->extensions = extensions;
    }
}

static double rank_of(const result *r)
{
    const band *b = &r->speedup.band;
    return !b->known ? 0 : b->only_bounds ? b->low : b->best.value;
}

static int best_first(const void *a, const void *b)
{
    const double x = rank_of(((const suggestion *)a)->result), y = rank_of(((const suggestion *)b)->result);
    return (x < y) - (x > y);
}

/* One that cannot be projected is shown so, and is no fault of the program's. */
static void conclude(const inquiry *q, const GPtrArray *variants)
{
    suggestion_report *report = q->report;
    const result *today = report->today = result_ref(q->trial->result);
    for (unsigned i = 0; i < variants->len; i++) {
        const variant *v = variants->pdata[i];
        const candidate *c = &g_array_index(q->candidates, candidate, i);
        const char *formula = group_formula(c->group);
        v->result->earned = STATUS_DONE;
        v->result->share_of_run = today->share_of_run;
        costs_project(q->trial, today->costs, v->builds.of[STAND_IN_PROXY], v->result);
        g_array_append_val(
            report->suggestions,
            ((suggestion){v->result, formula, candidate_sequence(c),
                          x86_existing_for(formula, c->group->steps[0].op.results[0].bits >= 128),
                          c->saved / report->instructions}));
    }
    g_array_sort(report->suggestions, best_first);
    g_autoptr(GArray) ranked = VALUES_NEW(candidate);
    EACH_VALUE (suggestion, each, report->suggestions) {
        outcome_add(q->session->outcome, (result *)each->result);
        EACH_VALUE (candidate, c, q->candidates)
            if (strings_have(each->result->features, c->name))
                g_array_append_val(ranked, *c);
    }
    g_autofree char *text = ranked->len > 0 ? candidates_describe(ranked) : NULL;
    report->description = text_keep(text);
    q->session->outcome->ghz = today->ghz;
}

/* `extension` gets their description, which must outlast the builds. */
static bool project_candidates(const inquiry *q, description **extension, GError **error)
{
    const char *cc = q->session->options->toolchain.cc;
    g_autoptr(GPtrArray) variants = variant_list_new();
    if (q->candidates->len > 0) {
        if (!assume_hardware(q, error) || !(*extension = shortlist_describe(q->candidates, cc, error)))
            return false;
        g_ptr_array_add(q->program->extensions, *extension);
        if (!(q->set->blueprint =
                  blueprint_make(q->program->extensions, cc, &q->session->modeller, true, error)))
            return false;
        add_variants(q, variants);
    }
    q->trial->effort = EFFORT;
    if (!builds_make(q->set->list, error) || !variants_run(q->trial, q->set, variants, error))
        return false;
    if (trial_alive(q->trial))
        conclude(q, variants);
    return true;
}

static bool inquire(inquiry *q, const suggest_options *options, description **extension, GError **error)
{
    g_autoptr(GHashTable) groups = groups_new();
    if (!survey_today(q, error))
        return false;
    if (trial_alive(q->trial)) {
        count_kinds(q);
        const group_bounds bounds = {(unsigned)options->inputs, (unsigned)options->length};
        if (!shortlist_make(q->trial, q->set->baseline, bounds, groups, q->candidates, error) ||
            !project_candidates(q, extension, error))
            return false;
    }
    if (!trial_alive(q->trial))
        outcome_add(q->session->outcome, q->trial->result);
    return true;
}

static bool refuse_several(const program *p, GError **error)
{
    return FAIL(error, STATUS_INPUT,
                "%s: suggestions are for one kernel at one size. Choose with --kernel and --size.", p->path);
}

bool study_suggestions(session *s, const suggest_options *options, suggestion_report *report, GError **error)
{
    *report = (suggestion_report){.suggestions = VALUES_NEW(suggestion)};
    if (!check_bounds(options, error) || !session_open_tools(s, s->options->toolchain.isa, error))
        return false;
    g_autoptr(description) extension = NULL;
    g_autoptr(GPtrArray) programs = session_programs(s, error);
    if (!programs)
        return false;
    program *p = programs->pdata[0];
    if (programs->len > 1 || p->kernels->len > 1 || s->options->sizes->len > 1)
        return refuse_several(p, error);
    g_autoptr(build_set) set = build_set_of_today(p, error);
    g_autoptr(GPtrArray) trials =
        set && build_set_can_time(set, error) ? session_trials(s, set->emulation, error) : NULL;
    g_autoptr(GArray) candidates = VALUES_NEW(candidate);
    return trials &&
           inquire(&(inquiry){s, p, set, trials->pdata[0], candidates, report}, options, &extension, error);
}

void suggestion_report_clear(suggestion_report *report)
{
    g_clear_pointer(&report->today, result_unref);
    g_clear_pointer(&report->suggestions, g_array_unref);
}
