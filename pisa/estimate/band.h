/* A projection: how many times as fast a kernel would be as some reference. */
#pragma once
#include "pisa/estimate/bounds.h"

typedef struct {
    bool known;
    estimate proxy, cautious; /* as timed, so with any replay in them */
    estimate best;
    double low, high; /* the truth should lie between these */
    bool only_bounds; /* `best` serves to put designs in order, but is not to be shown */
} band;

band band_over(const GArray *reference, projected_samples times);

/* How many times as fast one projection is as another, end for end. */
band band_between(projected_samples slower, projected_samples faster);
