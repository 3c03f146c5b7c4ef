/* Estimates from samples, one from each timing process. docs/method.md gives the reasons. */
#pragma once
#include "base/support/lists.h"

typedef struct {
    double value, low, high; /* `low` and `high` bound a 95% interval */
} estimate;

/* Sorts `values`, and interpolates between neighbours. */
double stats_quantile(double *values, size_t count, double fraction);

/* The same over an array of double, which stays as it is; NAN if it is empty. */
double stats_quantile_of(const GArray *samples, double fraction);

/* The time that a build takes when nothing disturbs it; NAN if `samples` is NULL. */
double stats_quiet(const GArray *samples);

/* By what fraction a ratio of quiet times would move at most, if each build had its quickest sample instead.
 * It is large if the machine was hardly ever quiet, and that slowed the builds unequally. */
double stats_unevenness(const GArray *const *samples, size_t builds);

/* quiet(numerator) / quiet(denominator). Samples at one index come from one process. */
estimate stats_ratio(const GArray *numerator, const GArray *denominator);

/* A figure from the quiet times of several builds, in the order of their samples. */
typedef double quiet_function(const double *times, const void *context);

/* The figure with its interval. A list of samples may be NULL, and its time is then NAN; the first may not.
 */
enum { STATS_MOST_BUILDS = 24 };
estimate stats_of_function(const GArray *const *samples, size_t builds, quiet_function *figure,
                           const void *context);

/* Half the interval's width, as a fraction of the value. */
double estimate_margin(estimate e);
