#include "pisa/studies/explore/questions.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/speedup.h"
#include "pisa/studies/explore/variants.h"
#include "pisa/toolchain/make.h"
#include "base/support/progress.h"
#include "base/support/text.h"
#include <math.h>

/* The designs and the variants are in rows of one throughput, each with rising latency. */
typedef struct {
    trial *trial;
    const build_set *set;
    GPtrArray *targets; /* of instruction */
    unsigned rows, columns;
    blueprint *blueprint;
    GPtrArray *variants;
} design_map;

/* ---- Whose hardware varies ---- */

static GPtrArray *used_instructions(const design_map *m)
{
    GPtrArray *used = g_ptr_array_new();
    EACH_VALUE (built_instruction, built, m->set->projected.design->instructions)
        if (profile_runs_of(m->trial, m->set->projected.of[STAND_IN_PROXY], built->proposed->name) > 0)
            g_ptr_array_add(used, built);
    return used;
}

static bool add_target(design_map *m, const built_instruction *built, const map_options *options,
                       GError **error)
{
    instruction *proposed = built->proposed;
    if (!built->from_hardware)
        return FAIL(error, STATUS_INPUT,
                    "%s:%d: %s has no 'hardware' for the map to vary. Give it one, such as {unit: multiply}, "
                    "or use --slower.",
                    built->extension->path, proposed->line, proposed->mnemonic);
    if (options->latencies->len > 0 && isnan(demand_longest(&built->asked)))
        return FAIL(error, STATUS_INPUT,
                    "%s:%d: %s has no result in a register, so no latency. Leave out --latency.",
                    built->extension->path, proposed->line, proposed->mnemonic);
    g_ptr_array_add(m->targets, proposed);
    return true;
}

static const char *slowest_mnemonic(const GPtrArray *used)
{
    const built_instruction *slowest = used->pdata[0];
    EACH (built_instruction, built, used)
        if (built->from_hardware && (!slowest->from_hardware || fmax(0, demand_longest(&built->asked)) >
                                                                    fmax(0, demand_longest(&slowest->asked))))
            slowest = built;
    return slowest->proposed->mnemonic;
}

static bool check_mnemonics(const design_map *m, const GPtrArray *wanted, GError **error)
{
    const build *proxy = m->set->projected.of[STAND_IN_PROXY];
    g_autoptr(GPtrArray) names = strings_new();
    EACH (site, each, proxy->timed->sites)
        strings_add_once(names, each->mnemonic);
    EACH (char, mnemonic, wanted)
        if (!strings_have(names, mnemonic))
            return FAIL(error, STATUS_INPUT, "--instruction: %s uses no '%s' with these features. %s",
                        proxy->program->path, mnemonic, text_suggest(mnemonic, names));
    return true;
}

/* Finds none if this kernel of the file runs none. */
static bool find_targets(design_map *m, const map_options *options, GError **error)
{
    g_autoptr(GPtrArray) used = used_instructions(m);
    g_autoptr(GPtrArray) wanted = strings_new();
    if (options->mnemonics)
        strings_extend(wanted, options->mnemonics);
    else if (used->len > 0)
        strings_add(wanted, slowest_mnemonic(used));
    if (!check_mnemonics(m, wanted, error))
        return false;
    EACH (built_instruction, built, used)
        if (strings_have(wanted, built->proposed->mnemonic) && !add_target(m, built, options, error))
            return false;
    return true;
}

/* ---- The designs ---- */

static hardware *restate(const instruction *target, const map_options *options, unsigned row, unsigned column)
{
    hardware *stated = g_memdup2(&target->hardware, sizeof *stated);
    for (unsigned i = 0; options->latencies->len > 0 && i < LIMIT_OPERANDS; i++) {
        stated->latency[i] = g_array_index(options->latencies, double, column);
        stated->real_latency = false;
    }
    if (options->throughputs->len > 0) {
        stated->throughput = g_array_index(options->throughputs, double, row);
        stated->real_throughput = false;
    }
    return stated;
}

static bool add_designs(const design_map *m, const map_options *options, GError **error)
{
    g_autoptr(GHashTable) restated = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    m->blueprint->brief.restated = restated;
    bool added = true;
    for (unsigned i = 0; added && i < m->rows * m->columns; i++) {
        progress("building design %u of %u", i + 1, m->rows * m->columns);
        EACH (instruction, target, m->targets)
            g_hash_table_insert(restated, target, restate(target, options, i / m->columns, i % m->columns));
        added = blueprint_add(m->blueprint, error);
        if (!added && options->throughputs->len > 0)
            g_prefix_error(
                error, "with --throughput %g: ", g_array_index(options->throughputs, double, i / m->columns));
    }
    m->blueprint->brief.restated = NULL;
    return added && blueprint_finish(m->blueprint, error);
}

static variant_result facts_of(const design_map *m, const design *d)
{
    variant_result facts = {.on_map = true, .latency = (double)NAN};
    EACH (instruction, target, m->targets) {
        const built_instruction *built = design_find(d, target->name);
        facts.latency = fmax(facts.latency, demand_longest(&built->asked));
        facts.throughput = fmax(facts.throughput, built->asked.throughput);
        facts.extrapolated |= built->extrapolated;
    }
    return facts;
}

/* A row's twins are dropped once they are timed, since hundreds would fill the memory. */
static bool run_row(const design_map *m, unsigned row, GError **error)
{
    GPtrArray *list = m->set->list;
    const unsigned earlier = list->len;
    g_autoptr(GPtrArray) variants = g_ptr_array_new();
    projected_order order = build_set_order(m->set, m->set->baseline->program->features);
    order.blueprint = m->blueprint;
    for (unsigned column = 0; column < m->columns; column++) {
        order.design = m->blueprint->designs->pdata[row * m->columns + column];
        variant *v = variant_add(m->variants, m->trial, projected_add(list, &order));
        v->facts = facts_of(m, order.design);
        g_ptr_array_add(variants, v);
    }
    const bool done = builds_make(list, error) && variants_run(m->trial, m->set, variants, error);
    for (unsigned i = list->len; i-- > earlier;)
        if (((build *)list->pdata[i])->origin) {
            findings_drop(m->trial->findings, list->pdata[i]);
            g_ptr_array_remove_index(list, i);
        }
    return done;
}

/* ---- What the map shows ---- */

static double estimate_of(const result *r)
{
    return r->speedup.band.best.value;
}

/* A design that is in no way quicker than another cannot save time, whatever its stand-in is made of. */
static void keep_order(const design_map *m)
{
    variant **all = (variant **)m->variants->pdata;
    for (unsigned i = 0; i < m->variants->len; i++) {
        result *r = all[i]->result;
        const double most = fmin(i % m->columns ? estimate_of(all[i - 1]->result) : HUGE_VAL,
                                 i >= m->columns ? estimate_of(all[i - m->columns]->result) : HUGE_VAL);
        if (estimate_of(r) > most) {
            r->terms.quicker = result_time(r, r->speedup.over) / most * r->ghz * (double)r->units;
            speedup_compute(r);
        }
    }
}

static map_row conclude_row(const design_map *m, unsigned row)
{
    g_autofree double *latencies = g_new(double, m->columns), *speedups = g_new(double, m->columns);
    variant *const *first = (variant **)m->variants->pdata + row * m->columns;
    for (unsigned column = 0; column < m->columns; column++) {
        latencies[column] = first[column]->facts.latency;
        speedups[column] = estimate_of(first[column]->result);
    }
    return (map_row){(*first)->facts.throughput, slower_break_even(latencies, speedups, m->columns)};
}

/* A later design is taken to be the cheaper: fewer units count for more than a shorter pipeline. */
static study conclude(const design_map *m)
{
    study found = {.mapped = strings_new(),
                   .map_rows = VALUES_NEW(map_row),
                   .full = ((variant *)m->variants->pdata[0])->result};
    EACH (instruction, target, m->targets)
        strings_add_once(found.mapped, target->mnemonic);
    for (unsigned row = 0; row < m->rows; row++)
        g_array_append_vals(found.map_rows, (map_row[]){conclude_row(m, row)}, 1);
    EACH (variant, v, m->variants)
        found.full = estimate_of(v->result) > estimate_of(found.full) ? v->result : found.full;
    const double enough = 1 + ENOUGH_OF_THE_GAIN * (estimate_of(found.full) - 1);
    EACH (variant, v, m->variants)
        if (found.full->speedup.band.best.low > 1 && estimate_of(v->result) >= enough)
            found.smallest = v->result;
    return found;
}

bool design_map_explore(session *s, trial *t, const build_set *set, const map_options *options, study *found,
                        GError **error)
{
    g_autoptr(GPtrArray) targets = g_ptr_array_new();
    g_autoptr(GPtrArray) variants = variant_list_new();
    g_autoptr(GPtrArray) audited = g_ptr_array_new();
    g_autoptr(blueprint) plans =
        blueprint_new(set->baseline->program->extensions, s->options->toolchain.cc, &s->modeller);
    design_map m = {
        t, set, targets, MAX(1, options->throughputs->len), MAX(1, options->latencies->len), plans, variants};
    g_ptr_array_add(audited, set->projected.of[STAND_IN_PROXY]);
    if (!trial_audit(t, audited, error) || (trial_alive(t) && !find_targets(&m, options, error)))
        return false;
    if (trial_alive(t) && targets->len == 0)
        result_refuse(t->result, RESULT_SKIPPED, STATUS_DONE, "%s runs no instruction for the map to vary.",
                      t->kernel);
    if (trial_alive(t) && !add_designs(&m, options, error))
        return false;
    for (unsigned row = 0; row < m.rows && trial_alive(t); row++) {
        if (!run_row(&m, row, error))
            return false;
        EACH (variant, v, variants)
            if (!result_alive(v->result) && trial_alive(t))
                result_refuse_like(t->result, v->result);
    }
    if (!trial_alive(t))
        return true;
    keep_order(&m);
    *found = variants_conclude(s->outcome, conclude(&m), t, variants);
    return true;
}
