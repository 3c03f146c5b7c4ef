#include "pisa/estimate/band.h"
#include "pisa/estimate/constants.h"
#include <math.h>

static void include(band *b, double speedup)
{
    b->low = fmin(b->low, speedup);
    b->high = fmax(b->high, speedup);
}

/* The times that a projection's two ends are set against. */
typedef struct {
    double for_slowest, for_fastest;
    double unlearnt, misplaced; /* as in band_doubts */
    bool capped;
} reference_times;

/* Gives the band its ends, between which lies the estimate's interval too. */
static band spanning(band b, reference_times from, projected_samples times)
{
    const time_bounds to = bounds_of(times);
    const band_doubts *doubts = &times.terms.doubts;
    b.only_bounds = to.capped || from.capped;
    b.low = b.best.low;
    b.high = b.best.high;
    include(&b, from.for_slowest / to.slowest);
    include(&b, from.for_fastest / to.fastest);

    /* Wrong guesses add to the rest of the time, or hide it. */
    include(&b, (from.for_slowest + from.unlearnt) / (to.slowest + doubts->unlearnt));
    include(&b, (from.for_fastest + from.unlearnt) / (to.fastest + doubts->unlearnt));
    include(&b, fmax(from.for_slowest, from.unlearnt) / fmax(to.slowest, UNEVEN_GUESSES * doubts->unlearnt));

    const double at_best_places = (1 + doubts->misplaced) / (1 + from.misplaced);
    b.low *= fmin(1, at_best_places) / (1 + doubts->disturbance);
    b.high *= fmax(1, at_best_places) * (1 + doubts->disturbance);
    return b;
}

static double speedup_over_first(const double *t, const void *terms)
{
    return t[0] / bounds_from_times(t + 1, terms).best;
}

band band_over(const GArray *reference, projected_samples times)
{
    const GArray *list[1 + PROJECTED_TIMES] = {reference};
    bounds_list_samples(&times, list + 1);
    const band b = {true, stats_ratio(reference, list[1 + STAND_IN_PROXY]),
                    stats_ratio(reference, list[1 + STAND_IN_CAUTIOUS]),
                    stats_of_function(list, G_N_ELEMENTS(list), speedup_over_first, &times.terms)};
    const band_doubts *doubts = &times.terms.doubts;
    const double today = stats_quiet(reference),
                 inlined = fmax(today - doubts->calls_today, LEAST_LEFT * today);
    band whole = spanning(
        b, (reference_times){inlined, today, doubts->unlearnt_today, doubts->misplaced_today}, times);
    if (doubts->overlap > 0)
        include(&whole, b.best.value * pow(doubts->overlapped / b.best.value, doubts->overlap));
    return whole;
}

static double gain_of_second(const double *t, const void *both)
{
    const projection_terms *terms = both;
    return bounds_from_times(t, &terms[0]).best / bounds_from_times(t + PROJECTED_TIMES, &terms[1]).best;
}

band band_between(projected_samples slower, projected_samples faster)
{
    const GArray *list[2 * PROJECTED_TIMES], **second = list + PROJECTED_TIMES;
    bounds_list_samples(&slower, list);
    bounds_list_samples(&faster, second);
    const projection_terms both[] = {slower.terms, faster.terms};
    const band b = {true, stats_ratio(list[STAND_IN_PROXY], second[STAND_IN_PROXY]),
                    stats_ratio(list[STAND_IN_CAUTIOUS], second[STAND_IN_CAUTIOUS]),
                    stats_of_function(list, G_N_ELEMENTS(list), gain_of_second, both)};
    const time_bounds from = bounds_of(slower);
    return spanning(b,
                    (reference_times){from.slowest, from.fastest, slower.terms.doubts.unlearnt,
                                      slower.terms.doubts.misplaced, from.capped},
                    faster);
}
