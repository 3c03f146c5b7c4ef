#include "pisa/estimate/band.h"
#include <math.h>

/* The interval of the estimate is part of the band. */
static band spanning(band b, double one_end, double other_end)
{
    b.low = fmin(b.best.low, fmin(one_end, other_end));
    b.high = fmax(b.best.high, fmax(one_end, other_end));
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
    const time_bounds ends = bounds_of(times);
    return spanning(b, stats_quiet(reference) / ends.slowest, stats_quiet(reference) / ends.fastest);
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
    const time_bounds from = bounds_of(slower), to = bounds_of(faster);
    return spanning(b, from.slowest / to.slowest, from.fastest / to.fastest);
}
