#include "pisa/engine/costs.h"
#include "base/support/progress.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/job.h"
#include "pisa/toolchain/link.h"
#include "pisa/toolchain/rewriting/whereabouts.h"
#include <math.h>

/* With fewer samples than this, no share is given. */
static const double FEWEST_SAMPLES = 50;

/* By the functions' numbers; a site counts as one. */
static double *instructions_by_function(const trial *t, const build *b, GHashTable *numbers, unsigned count)
{
    double *sums = g_new0(double, count);
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const basic_block *block = build_block(b, i);
        double each = block->work.instructions - block->work.in_sites;
        EACH_PIECE (p, block)
            each += piece_ends_site(block->unit, p);
        sums[whereabouts_number(numbers, block_piece(block, block->first)->function)] +=
            each * profile_runs_of_block(t, b, i);
    }
    return sums;
}

static int costliest_first(const void *a, const void *b)
{
    const function_cost *x = a, *y = b;
    if (x->share > y->share || x->share < y->share)
        return x->share > y->share ? -1 : 1;
    return (x->instructions < y->instructions) - (x->instructions > y->instructions);
}

/* Without a sampler's answer, the counts still stand. */
bool costs_find(trial *t, const build *baseline, GError **error)
{
    if (!trial_alive(t) || !findings_of(t->findings, baseline))
        return true;
    progress("sampling %s", t->kernel);
    g_autoptr(GHashTable) numbers = NULL;
    g_autoptr(GPtrArray) names = whereabouts_functions(baseline, &numbers);
    g_autoptr(image) sampled = NULL;
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    g_array_append_val(orders,
                       ((link_order){baseline, LINK_SAMPLED, .library = &sampled, .functions = numbers}));
    if (!link_all(orders, error))
        return false;
    g_autoptr(job) j = job_new(t, TASK_SAMPLE);
    j->request.trace.functions = names->len;
    job_add_copy(j, contender_of(ENTRANT_BASELINE, baseline), sampled, false);
    if (!jobs_run(&j, 1, error))
        return false;
    const GArray *samples = g_array_set_size(j->answer.counts, names->len);
    double total = 0;
    EACH_VALUE (uint64_t, count, samples)
        total += (double)*count;
    g_autofree double *instructions = instructions_by_function(t, baseline, numbers, names->len);
    GArray *costs = t->result->costs = VALUES_NEW(function_cost);
    for (unsigned i = IN_OUTSIDE_CODE; i < names->len; i++) {
        const double seen = (double)g_array_index(samples, uint64_t, i);
        const function_cost cost = {names->pdata[i], total < FEWEST_SAMPLES ? (double)NAN : seen / total,
                                    i == IN_OUTSIDE_CODE ? (double)NAN : instructions[i], (double)NAN,
                                    (double)NAN};
        if (cost.share > 0 || cost.instructions > 0)
            g_array_append_val(costs, cost);
    }
    g_array_sort(costs, costliest_first);
    return true;
}

/* The part of a function's time that its lost instructions had, or would have. */
static double weight_of(const function_cost *cost)
{
    return cost->instructions > 0
               ? cost->share * fmin(1, fabs(1 - cost->projected_instructions / cost->instructions))
               : 0;
}

/* Stand-ins and replay would mislead a sampler. So the estimate's saving is shared out among the functions
 * whose code changes, and none is left with less than nothing. */
static void share_saving(GArray *costs, double saving)
{
    EACH_VALUE (function_cost, cost, costs)
        cost->projected_share = cost->share;
    for (unsigned round = 0; round < costs->len && fabs(saving) > 1e-6; round++) {
        double weights = 0, given = 0;
        EACH_VALUE (function_cost, cost, costs)
            weights += cost->projected_share > 0 ? weight_of(cost) : 0;
        EACH_VALUE (function_cost, cost, costs) {
            const double part =
                weights > 0 ? fmin(cost->projected_share, saving * weight_of(cost) / weights) : 0;
            cost->projected_share -= part;
            given += part;
        }
        saving -= given;
    }
    EACH_VALUE (function_cost, cost, costs) /* the saving is then from code that pisa cannot tell apart */
        cost->projected_share = fabs(saving) < 0.03 ? cost->projected_share : (double)NAN;
}

void costs_project(const trial *t, const GArray *today, const build *projected, result *r)
{
    if (!today || !r->speedup.band.known)
        return;
    g_autoptr(GHashTable) numbers = NULL;
    g_autoptr(GPtrArray) names = whereabouts_functions(projected, &numbers);
    g_autofree double *instructions = instructions_by_function(t, projected, numbers, names->len);
    GArray *costs = g_array_copy((GArray *)today);
    EACH_VALUE (function_cost, cost, costs) {
        unsigned number;
        if (cost->name)
            cost->projected_instructions =
                g_ptr_array_find(names, cost->name, &number) ? instructions[number] : 0;
    }
    if (!r->speedup.band.only_bounds)
        share_saving(costs,
                     1 - bounds_of(result_projected(r)).best / result_time(r, result_faster_sequence(r)));
    g_clear_pointer(&r->costs, g_array_unref);
    r->costs = costs;
}
