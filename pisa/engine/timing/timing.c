#include "pisa/engine/timing/timing.h"
#include "pisa/engine/projected.h"
#include "pisa/engine/speedup.h"
#include "pisa/engine/timing/by_set.h"
#include "pisa/engine/timing/feed.h"
#include "pisa/engine/timing/noise.h"
#include "pisa/engine/timing/own_clocks.h"
#include "pisa/engine/timing/placement.h"
#include "pisa/engine/verdict.h"
#include "base/support/progress.h"
#include <glib/gstdio.h>
#include <math.h>

enum { MIN_PROCESSES = 10, PLANNED_PROCESSES = 72, PLANNED_CONTENDERS = 6 };

/* While the core is shared or an interval is wider than AIMED_MARGIN, timing goes on in steps, up to OVERTIME
 * times its budget. */
static const double AIMED_MARGIN = 0.015, OVERTIME = 1.6, OVERTIME_STEP = 0.2, EARLIEST_STOP = 0.35;

/* A validation waits longer for a shared core, so that the neighbour is not what it measures. */
static const double PATIENCE = 8;

/* Recording takes much of each process, and the estimate is a difference, so needs more samples. */
static const double REPLAY_EFFORT = 2;

/* A whole program's fewest runs may use up the usual budget. Without --time, it then gets this many times
 * what they took, but no more seconds than the second figure. */
static const double PROGRAM_EFFORT = 4, PROGRAM_SECONDS = 30;

typedef struct {
    const GPtrArray *contenders;
    feed_plan feed;
    double seconds; /* for each process */
    GArray *clocks, *streams, *by_set;
    GPtrArray *samples; /* of GArray, by subject */
    noise *noise;
    own_clocks *own;
} schedule;

/* Adds the contender's subjects to the job, and where their samples go to the list. */
static void enter(job *j, contender *c, GPtrArray *samples)
{
    const build_findings *found = findings_of(j->trial->findings, c->build);
    if (found && found->replaying)
        job_add_copy(j, *c, found->replaying, true);
    else
        job_add(j, *c, false);
    g_ptr_array_add(samples, c->samples);
    if (found && found->doubled) {
        job_add_copy(j, *c, found->doubled, true);
        g_ptr_array_add(samples, c->doubled);
    }
    if (c->unreplayed) {
        job_add(j, *c, false);
        g_ptr_array_add(samples, c->unreplayed);
    }
    j->request.timing.pinned &= !c->threads;
}

static bool run_process(trial *t, const schedule *plan, GError **error)
{
    g_autoptr(job) j = job_new(t, TASK_TIME);
    GPtrArray *samples = plan->samples;
    g_ptr_array_set_size(samples, 0);
    j->request.timing.pinned = true;
    j->request.timing.turn = plan->clocks->len;
    j->request.timing.seconds = plan->seconds;
    j->request.feed = plan->feed;
    j->request.timing.finds_clocks = own_clocks_wanted(plan->own);
    j->request.timing.long_turns = own_clocks_need_long_turns(plan->own);
    EACH (contender, c, plan->contenders)
        enter(j, c, samples);
    if (!jobs_run(&j, 1, error))
        return false;
    if (!verdict_accept(j))
        return true;
    if (j->request.timing.finds_clocks)
        own_clocks_add(plan->own, j->answer.clocks);
    if (plan->own->differ && !j->request.timing.long_turns) /* these times may be at another build's clock */
        return true;
    for (unsigned i = 0; i < samples->len; i++)
        g_array_append_val(samples->pdata[i], g_array_index(j->answer.quiet, double, i));
    EACH (contender, c, plan->contenders) {
        unsigned index = 0;
        g_ptr_array_find(samples, c->samples, &index);
        if (j->answer.shares->len > 0)
            g_array_append_val(c->shares, g_array_index(j->answer.shares, double, index));
        if (j->request.timing.long_turns && c->entrant < TIMED_ENTRANTS)
            t->result->own_ghz[c->entrant] = g_array_index(plan->own->ghz, double, index);
    }
    g_array_append_val(plan->clocks, j->answer.ghz);
    g_array_append_val(plan->streams, j->answer.stream_ns);
    g_array_append_vals(plan->by_set, (GArray *[]){g_array_ref(j->answer.by_set)}, 1);
    const double crowding = j->answer.width_ns * j->answer.ghz;
    g_array_append_val(plan->noise->crowdings, crowding);
    return true;
}

static void drop_crowded_processes(const schedule *plan)
{
    g_autoptr(GPtrArray) lists = g_ptr_array_new();
    g_ptr_array_add(lists, plan->clocks);
    g_ptr_array_add(lists, plan->streams);
    g_ptr_array_add(lists, plan->by_set);
    g_ptr_array_extend(lists, plan->samples, NULL, NULL);
    EACH (contender, c, plan->contenders)
        g_ptr_array_add(lists, c->shares);
    noise_drop_crowded(plan->noise, MIN_PROCESSES, lists);
}

static double widest_margin(const GPtrArray *contenders)
{
    const contender *first = contenders->pdata[0];
    double widest = 0;
    EACH (contender, c, contenders) {
        widest = fmax(widest, estimate_margin(stats_ratio(first->samples, c->samples)));
        if (c->doubled)
            widest = fmax(widest, estimate_margin(stats_ratio(first->samples, c->doubled)));
    }
    return widest;
}

static void keep_samples(result *r, const GPtrArray *contenders, GArray *clocks)
{
    EACH (contender, c, contenders)
        if (c->entrant < TIMED_ENTRANTS)
            result_set_samples(r, c->entrant, c->samples);
    EACH (contender, c, contenders)
        if (c->entrant == result_best_baseline(r) && c->shares->len > 0)
            r->share_of_run = stats_quantile_of(c->shares, 0.5);
    g_clear_pointer(&r->ghz_samples, g_array_unref);
    r->ghz_samples = g_array_ref(clocks);
    r->ghz = stats_quantile_of(clocks, 0.9);
}

/* A stand-in that is not among the bounds may be as unsteady as it likes. */
static double margin_of_estimate(const trial *t, const GPtrArray *contenders, GArray *clocks)
{
    g_autoptr(result) so_far = result_branch(t->result);
    keep_samples(so_far, contenders, clocks);
    projected_take(t, t->projected, contenders, so_far);
    speedup_compute(so_far);
    return estimate_margin(so_far->speedup.band.best);
}

/* Empties the contenders' samples, and gives the seconds to spend on them. */
static double start_samples(const trial *t, const GPtrArray *contenders)
{
    bool replays = false;
    EACH (contender, c, contenders) {
        const build_findings *found = findings_of(t->findings, c->build);
        g_clear_pointer(&c->samples, g_array_unref);
        g_clear_pointer(&c->doubled, g_array_unref);
        g_clear_pointer(&c->unreplayed, g_array_unref);
        g_clear_pointer(&c->shares, g_array_unref);
        c->samples = VALUES_NEW(double);
        c->shares = VALUES_NEW(double);
        c->doubled = found && found->doubled ? VALUES_NEW(double) : NULL;
        c->unreplayed = c->build->mode == MODE_MARKED ? VALUES_NEW(double) : NULL;
        replays |= c->doubled != NULL;
    }
    return t->options->seconds * t->effort * fmax(1, (double)contenders->len / (double)PLANNED_CONTENDERS) *
           (replays ? REPLAY_EFFORT : 1);
}

static bool run_processes(trial *t, const GPtrArray *contenders, feed_plan feed, GError **error)
{
    double budget = start_samples(t, contenders);
    g_autoptr(GArray) clocks = VALUES_NEW(double);
    g_autoptr(GArray) streams = VALUES_NEW(double);
    g_autoptr(GArray) by_set = by_set_new();
    g_autoptr(GPtrArray) samples = g_ptr_array_new();
    g_auto(noise) neighbours = noise_new();
    g_auto(own_clocks) own = {0};
    /* The rest of a process's share goes to starting it. */
    const double seconds = CLAMP(budget / (double)PLANNED_PROCESSES * 0.8, 0.004, 0.05);
    const schedule plan = {contenders, feed, seconds, clocks, streams, by_set, samples, &neighbours, &own};
    g_autoptr(GTimer) timer = g_timer_new();
    double deadline = t->options->stops_early ? EARLIEST_STOP * budget : budget;
    while (trial_alive(t)) {
        progress("timing %s at n = %zu: %u processes", t->kernel, t->size, clocks->len);
        if (!run_process(t, &plan, error))
            return false;
        if (clocks->len == MIN_PROCESSES && t->options->stops_early && t->emulation->program->has_main)
            budget = fmax(budget,
                          fmin(PROGRAM_EFFORT * t->effort * g_timer_elapsed(timer, NULL), PROGRAM_SECONDS));
        if (!trial_alive(t) || clocks->len < MIN_PROCESSES || g_timer_elapsed(timer, NULL) < deadline)
            continue;
        drop_crowded_processes(&plan);
        const double margin =
            t->projected ? margin_of_estimate(t, contenders, clocks) : widest_margin(contenders);
        deadline = g_timer_elapsed(timer, NULL) + budget * OVERTIME_STEP;
        const bool disturbed = noise_disturbance(&neighbours, contenders) > 0;
        if ((margin <= AIMED_MARGIN && !disturbed) ||
            deadline > budget * (disturbed && t->measures_error ? PATIENCE : OVERTIME) * 1.05) {
            by_set_remove_noise(by_set, samples);
            keep_samples(t->result, contenders, clocks);
            noise_remember(&neighbours, t->emulation->program->tools->options->cc);
            noise_warn(&neighbours, contenders, margin, t->result->warnings);
            t->result->disturbance = noise_disturbance(&neighbours, contenders);
            t->result->stream_ns = stats_quiet(streams) / (double)MAX(t->result->units, 1);
            break;
        }
    }
    return true;
}

bool trial_time(trial *t, const GPtrArray *contenders, GError **error)
{
    feed_plan feed;
    const bool planned = feed_plan_for(t, contenders, &feed, error);
    feed.fenced = feed.kind == FEED_SAME && t->findings->one_chain && !t->emulation->program->has_main;
    const bool done =
        planned && placement_try(t, contenders, feed, error) && run_processes(t, contenders, feed, error);
    t->result->fresh_inputs = feed.sets > 1;
    if (feed.pool)
        g_unlink(feed.pool);
    return done;
}
