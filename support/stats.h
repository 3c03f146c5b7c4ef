/* Estimates from samples, one from each timing process. docs/method.md gives the reasons. */
#pragma once
#include "support/json.h"

typedef struct {
    double value, low, high; /* `low` and `high` bound a 95% interval */
} estimate;

/* Sorts `values`, and interpolates between neighbours. */
double stats_quantile(double *values, size_t count, double fraction);

/* The same over a JSON array of numbers; NAN if it is empty. */
double stats_quantile_of(const json_t *samples, double fraction);

/* The time that a build takes when nothing disturbs it. */
double stats_quiet(const json_t *samples);

/* quiet(numerator) / quiet(denominator). Samples at one index come from one process. */
estimate stats_ratio(const json_t *numerator, const json_t *denominator);

/* Half the interval's width, as a fraction of the value. */
double estimate_margin(estimate e);

json_t *estimate_to_json(estimate e);
estimate estimate_from_json(const json_t *object);
