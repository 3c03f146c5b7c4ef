#include "base/support/band.h"
#include <math.h>

/* The share of a time that is left, at the least, when replay's cost is taken out of it: for the band, and
 * for the estimate. Where doubling costs more, replay is itself the limit, and hides the kernel's own time.
 */
static const double LEAST_LEFT = 0.25, LEFT_IN_THE_ESTIMATE = 0.5;

/* Time need not grow evenly with an excess, so the band allows for one that costs this much of its measure.
 */
static const double MOST_EXCESS = 1.25;

/* In cycles for each replayed result. */
static const double SHORT_LOOP = 5;

/* A projection's quiet times: by stand-in, and then the doubled replay's. */
enum { DOUBLED = STAND_INS, TIMES };

static void list_samples(const projected_samples *times, const GArray **list)
{
    const GArray *padded =
        times->of[STAND_IN_PADDED] ? times->of[STAND_IN_PADDED] : times->of[STAND_IN_PROXY];
    for (stand_in which = 0; which < STAND_INS; which++)
        list[which] = times->of[which] ? times->of[which] : padded;
    list[DOUBLED] = times->doubled ? times->doubled : padded;
}

static void list_times(const projected_samples *times, double *quiet)
{
    const GArray *list[TIMES];
    list_samples(times, list);
    for (size_t i = 0; i < TIMES; i++)
        quiet[i] = stats_quiet(list[i]);
}

/* `weight` is how much of the measured cost comes off: 1 for the estimate, and more for the band. */
static double replay_cost(const double *t, double weight)
{
    const double least_left = weight > 1 ? LEAST_LEFT : LEFT_IN_THE_ESTIMATE;
    return CLAMP(weight * (t[DOUBLED] - t[STAND_IN_PADDED]), 0, (1 - least_left) * t[STAND_IN_PADDED]);
}

static double without_replay(const double *t, double time, double weight)
{
    return fmax(time - replay_cost(t, weight), LEAST_LEFT * time);
}

/* Each bounds the time from below: the padded stand-in with its excess taken off, the lean one, and the
 * floor.
 */
static double time_without_excess(const double *t, const projection_terms *terms, double weight)
{
    const double padded = t[STAND_IN_PADDED];
    const double work = fmax(0, t[STAND_IN_MORE_WORK] - padded) / MAX(1, terms->work_stretch);
    const double latency =
        fmax(0, t[STAND_IN_LATER] - t[STAND_IN_NOT_LATER]) / MAX(1, terms->latency_stretch);
    const double bound =
        without_replay(t, fmax(padded - weight * (work + latency), t[STAND_IN_LEAN]), weight);
    return fmin(without_replay(t, padded, weight), fmax(bound, terms->floor));
}

/* What that time would be on the ports of another stand-in. */
static double time_as(const double *t, const projection_terms *terms, stand_in other)
{
    const double here = time_without_excess(t, terms, 1);
    return fmax(here * t[other] / t[STAND_IN_PADDED], fmin(here, terms->floor));
}

/* A low throughput may come from many operations, or from one on a narrow unit. Nothing says which. */
static double best_time(const double *t, const projection_terms *terms)
{
    const double many = time_without_excess(t, terms, 1);
    return (many + fmin(many, time_as(t, terms, STAND_IN_PIPELINED))) / 2;
}

typedef struct {
    double fast, slow;
} ends;

static void include_time(ends *e, double time)
{
    *e = (ends){fmin(e->fast, time), fmax(e->slow, time)};
}

/* The first replay need not cost what the second does. It may cost nothing, which the slow end allows for. */
static void allow_for_replay(ends *e, const double *t, const projection_terms *terms)
{
    const double once = t[STAND_IN_PADDED], best = best_time(t, terms);

    /* In a short loop the first replay can cost cycles in which the second then fits for free. Without
     * replay, the loop would still need half a cycle for each result. */
    if (once < SHORT_LOOP * terms->load.at_stake)
        include_time(e, fmax(fmin(once - terms->load.at_stake, best), fmin(best, terms->load.uses / 2)));

    /* If more replay is faster, then the mere layout of the code moves the time by that much. */
    const double luck = once / t[DOUBLED];
    if (luck > 1) {
        include_time(e, best * luck);
        include_time(e, best / luck);
    }
}

static ends ends_of(const double *t, const projection_terms *terms)
{
    const double best = best_time(t, terms), padded = t[STAND_IN_PADDED];
    ends e = {time_without_excess(t, terms, MOST_EXCESS), time_without_excess(t, terms, 1)};
    include_time(&e, best);
    if (terms->slow_end != SLOW_END_CAUTIOUS)
        include_time(&e, padded);
    if (terms->slow_end != SLOW_END_PADDED)
        include_time(&e, t[STAND_IN_CAUTIOUS]);
    include_time(&e, time_as(t, terms, STAND_IN_PIPELINED));
    include_time(&e, time_as(t, terms, STAND_IN_ELSEWHERE));
    if (terms->uneven)
        include_time(&e, fmin(best, fmax(without_replay(t, t[STAND_IN_LEAN], 1), terms->floor)));
    if (terms->load.uses > 0)
        allow_for_replay(&e, t, terms);
    return e;
}

static void include(band *b, double speedup)
{
    b->low = fmin(b->low, speedup);
    b->high = fmax(b->high, speedup);
}

/* The interval of the estimate is part of the band. */
static void span(band *b, double one_end, double other_end)
{
    b->low = b->best.low;
    b->high = b->best.high;
    include(b, one_end);
    include(b, other_end);
}

static double speedup_over_first(const double *t, const void *terms)
{
    return t[0] / best_time(t + 1, terms);
}

band band_over(const GArray *reference, projected_samples times)
{
    const GArray *list[1 + TIMES] = {reference};
    list_samples(&times, list + 1);
    band b = {true, stats_ratio(reference, list[1 + STAND_IN_PROXY]),
              stats_ratio(reference, list[1 + STAND_IN_CAUTIOUS]),
              stats_of_function(list, 1 + TIMES, speedup_over_first, &times.terms)};
    double t[TIMES];
    list_times(&times, t);
    const ends e = ends_of(t, &times.terms);
    span(&b, stats_quiet(reference) / e.slow, stats_quiet(reference) / e.fast);
    return b;
}

static double gain_of_second(const double *t, const void *both)
{
    const projection_terms *terms = both;
    return best_time(t, &terms[0]) / best_time(t + TIMES, &terms[1]);
}

band band_between(projected_samples slower, projected_samples faster)
{
    const GArray *list[2 * TIMES];
    list_samples(&slower, list);
    list_samples(&faster, list + TIMES);
    const projection_terms both[] = {slower.terms, faster.terms};
    band b = {true, stats_ratio(list[STAND_IN_PROXY], list[TIMES + STAND_IN_PROXY]),
              stats_ratio(list[STAND_IN_CAUTIOUS], list[TIMES + STAND_IN_CAUTIOUS]),
              stats_of_function(list, G_N_ELEMENTS(list), gain_of_second, both)};
    double t[2][TIMES];
    list_times(&slower, t[0]);
    list_times(&faster, t[1]);
    const ends from = ends_of(t[0], &both[0]), to = ends_of(t[1], &both[1]);
    span(&b, from.slow / to.slow, from.fast / to.fast);
    return b;
}

double band_best_time(projected_samples times)
{
    double t[TIMES];
    list_times(&times, t);
    return best_time(t, &times.terms);
}

double band_replay_cost(projected_samples times)
{
    double t[TIMES];
    list_times(&times, t);
    return replay_cost(t, 1);
}
