#include "base/support/stats.h"
#include <math.h>

/* What one run cannot see of the drift between runs, as a fraction. It is fitted: see docs/method.md. */
static const double DRIFT = 0.01;

enum { RESAMPLES = 1000 };

static int compare_doubles(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double sorted_quantile(const double *values, size_t count, double fraction)
{
    const double position = fraction * (double)(count - 1);
    const size_t below = (size_t)position, above = MIN(below + 1, count - 1);
    return values[below] + (position - (double)below) * (values[above] - values[below]);
}

double stats_quantile(double *values, size_t count, double fraction)
{
    if (count == 0)
        return (double)NAN;
    qsort(values, count, sizeof *values, compare_doubles);
    return sorted_quantile(values, count, fraction);
}

/* Disturbance only ever adds time, so the fast end is steadier than the median: the mean of the 5th, 10th,
 * 15th and 20th percentiles. */
static double quiet(double *values, size_t count)
{
    double sum = stats_quantile(values, count, 0.05);
    for (int i = 2; i <= 4 && count; i++)
        sum += sorted_quantile(values, count, 0.05 * i);
    return sum / 4;
}

double stats_quantile_of(const GArray *samples, double fraction)
{
    g_autofree double *values = g_memdup2(samples->data, samples->len * sizeof *values);
    return stats_quantile(values, samples->len, fraction);
}

double stats_quiet(const GArray *samples)
{
    if (!samples)
        return (double)NAN;
    g_autofree double *values = g_memdup2(samples->data, samples->len * sizeof *values);
    return quiet(values, samples->len);
}

double stats_unevenness(const GArray *const *samples, size_t builds)
{
    double least = HUGE_VAL, most = 0;
    for (size_t i = 0; i < builds; i++) {
        const double slowdown = stats_quiet(samples[i]) / stats_quantile_of(samples[i], 0);
        least = fmin(least, slowdown);
        most = fmax(most, slowdown);
    }
    return most / least - 1;
}

typedef struct {
    const GArray *const *samples;
    size_t builds;
    quiet_function *figure;
    const void *context;
} figure_terms;

static double quiet_at(const GArray *samples, const size_t *indices, size_t count, double *room)
{
    for (size_t i = 0; i < count; i++)
        room[i] = g_array_index(samples, double, indices[i]);
    return quiet(room, count);
}

static double figure_at(const figure_terms *terms, const size_t *indices, size_t count, double *room)
{
    double times[STATS_MOST_BUILDS];
    for (size_t i = 0; i < terms->builds; i++) {
        size_t first = 0;
        while (terms->samples[first] != terms->samples[i])
            first++;
        if (first < i)
            times[i] = times[first];
        else
            times[i] = terms->samples[i] ? quiet_at(terms->samples[i], indices, count, room) : (double)NAN;
    }
    return terms->figure(times, terms->context);
}

/* Neighbouring processes share their disturbance, so the bootstrap draws them in runs. */
estimate stats_of_function(const GArray *const *samples, size_t builds, quiet_function *figure,
                           const void *context)
{
    const figure_terms *terms = &(figure_terms){samples, builds, figure, context};
    size_t count = samples[0]->len;
    for (size_t i = 0; i < builds; i++)
        count = samples[i] ? MIN(count, samples[i]->len) : count;
    if (count == 0)
        return (estimate){(double)NAN, (double)NAN, (double)NAN};
    g_autofree double *room = g_new(double, count);
    g_autofree size_t *indices = g_new(size_t, count);
    for (size_t i = 0; i < count; i++)
        indices[i] = i;
    const double value = figure_at(terms, indices, count, room);

    const size_t run = MAX(1, count / 12);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double ratios[RESAMPLES];
    for (size_t r = 0; r < RESAMPLES; r++) {
        for (size_t i = 0; i < count; i++)
            indices[i] =
                i % run ? (indices[i - 1] + 1) % count : (size_t)g_rand_int_range(random, 0, (gint32)count);
        ratios[r] = figure_at(terms, indices, count, room);
    }
    const double below = fmax(0, value - stats_quantile(ratios, RESAMPLES, 0.025));
    const double above = fmax(0, stats_quantile(ratios, RESAMPLES, 0.975) - value);
    return (estimate){value, value - hypot(below, DRIFT * value), value + hypot(above, DRIFT * value)};
}

static double quotient(const double *times, G_GNUC_UNUSED const void *context)
{
    return times[0] / times[1];
}

estimate stats_ratio(const GArray *numerator, const GArray *denominator)
{
    return stats_of_function((const GArray *[]){numerator, denominator}, 2, quotient, NULL);
}

double estimate_margin(estimate e)
{
    return (e.high - e.low) / 2 / fabs(e.value);
}
