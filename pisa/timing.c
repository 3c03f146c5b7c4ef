/* The timing engine: many short processes, each pinned to the next CPU, in which the contenders take turns.
 */
#include "pisa/job.h"
#include "support/stats.h"

enum { MIN_PROCESSES = 10, PLANNED_PROCESSES = 72 };
static const double TOLERABLE_MARGIN = 0.03;

/* With more time than planned, an interval wider than this gets more processes. */
static const double AIMED_MARGIN = 0.015, OVERTIME = 1.6;

static bool run_process(trial *t, const GPtrArray *contenders, unsigned turn, double seconds, GError **error)
{
    g_autoptr(job) j = job_new(t, "time");
    bool threads = false;
    EACH (contender, c, contenders) {
        job_add(j, c, false);
        threads |= c->threads;
    }
    if (!threads)
        put_integer(j->request, "turn", turn);
    put_number(j->request, "seconds", seconds);
    if (!jobs_run(&j, 1, error))
        return false;
    if (!job_accept(j))
        return true;
    json_t *samples = get(t->result, "samples");
    EACH_JSON (quiet, get(j->answer, "quiet"))
        push(samples, ((contender *)contenders->pdata[quiet_index])->label, json_incref(quiet));
    push(t->result, "ghz_samples", json_incref(get(j->answer, "ghz")));
    return true;
}

static double widest_margin(const trial *t, const GPtrArray *contenders)
{
    const json_t *samples = get(t->result, "samples");
    const json_t *first = json_object_get(samples, ((contender *)contenders->pdata[0])->label);
    double widest = 0;
    EACH (contender, c, contenders) {
        const double margin = estimate_margin(stats_ratio(first, json_object_get(samples, c->label)));
        widest = MAX(widest, margin);
    }
    return widest;
}

static void put_faster_baseline_first(json_t *result)
{
    json_t *samples = get(result, "samples");
    json_t *first = get(samples, "baseline"), *other = get(samples, "other_baseline");
    if (!(stats_quiet(other) < stats_quiet(first)))
        return;
    json_incref(first);
    json_object_set(samples, "baseline", other);
    put(samples, "other_baseline", first);
    put(result, "baselines_swapped", json_true());
}

bool trial_time(trial *t, const GPtrArray *contenders, GError **error)
{
    if (!trial_alive(t))
        return true;
    const double budget = t->session->options->seconds * t->effort * MAX(1, contenders->len / 4.0);
    const double each = CLAMP(budget / PLANNED_PROCESSES * 0.8, 0.004, 0.05);
    g_autoptr(GTimer) timer = g_timer_new();
    put(t->result, "samples", json_object());
    double deadline = budget, margin = 0;
    for (unsigned done = 0; trial_alive(t);) {
        progress("timing %s at n = %zu: %u processes", t->kernel, t->size, done);
        if (!run_process(t, contenders, done++, each, error))
            return false;
        if (!trial_alive(t) || done < MIN_PROCESSES || g_timer_elapsed(timer, NULL) < deadline)
            continue;
        margin = widest_margin(t, contenders);
        deadline = g_timer_elapsed(timer, NULL) + budget * 0.2;
        if (margin <= AIMED_MARGIN || deadline > budget * OVERTIME * 1.05)
            break;
    }
    if (!trial_alive(t))
        return true;

    put_faster_baseline_first(t->result);
    EACH (contender, c, contenders)
        put_number(get(t->result, "ns_per_unit"), c->label,
                   stats_quiet(json_object_get(get(t->result, "samples"), c->label)));
    put_number(t->result, "ghz", stats_quantile_of(get(t->result, "ghz_samples"), 0.9));
    put_number(get(t->session->record, "host"), "ghz", get_number(t->result, "ghz"));
    if (margin > TOLERABLE_MARGIN)
        put_warning(t->result, "noisy",
                    "The machine was too disturbed: an interval is ±%.1f%%. Stop other work, "
                    "or give --time more seconds.",
                    100 * margin);
    return true;
}

const char *result_best_baseline(const json_t *result)
{
    return get_number(result, "ns_per_unit.own_baseline") < get_number(result, "ns_per_unit.baseline")
               ? "own_baseline"
               : "baseline";
}
