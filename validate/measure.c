#include "validate/measure.h"
#include <math.h>

/* From how many times as fast as the real build the projected one is. */
static double error_at(double speedup)
{
    return 100 * (1 - 1 / speedup);
}

static estimate error_of(estimate speedup)
{
    return (estimate){error_at(speedup.value), error_at(speedup.low), error_at(speedup.high)};
}

case_error measure_error(const GArray *real, const GArray *real_again, projected_samples projected)
{
    const band b = band_over(real, projected);
    case_error e = {error_of(b.proxy), error_of(b.cautious), error_of(b.best),
                    error_at(b.low),   error_at(b.high),     error_of(stats_ratio(real, real_again))};
    e.band_width = e.most - e.least;
    e.inside_band = e.least <= 0 && e.most >= 0;
    e.only_bounds = b.only_bounds;
    const double worse = -e.least > e.most ? e.least : e.most;
    if (e.only_bounds)
        e.best = (estimate){worse, worse, worse};
    return e;
}

error_summary measure_summary(const GArray *errors)
{
    error_summary summary = {.cases = errors->len};
    g_autofree double *widths = g_new(double, errors->len), *sizes = g_new(double, errors->len);
    double total = 0;
    for (unsigned i = 0; i < errors->len; i++) {
        const case_error *e = &g_array_index(errors, case_error, i);
        widths[i] = e->band_width;
        sizes[i] = fabs(e->best.value);
        total += sizes[i];
        summary.mean_band_width += e->band_width / errors->len;
        summary.mean_proxy_error += fabs(e->proxy.value) / errors->len;
        summary.inside_band += e->inside_band;
        if (sizes[i] > fabs(summary.worst_error)) {
            summary.worst_error = e->best.value;
            summary.worst = i;
        }
    }
    summary.mean_error = total / errors->len;
    summary.median_error = stats_quantile(sizes, errors->len, 0.5);
    summary.median_band_width = stats_quantile(widths, errors->len, 0.5);
    return summary;
}
