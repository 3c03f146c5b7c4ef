/* What each line of a region waits for: registers, and values that the region has stored. */
#pragma once
#include "mca/model/roles.h"
#include "mca/stated.h"

typedef struct {
    stated_effects effects;
    int store;         /* the line whose stored value it loads, or -1 */
    double from_store; /* in cycles */
} line_waits;

/* One for each line. The caller frees them. */
line_waits *waits_of(const region *r, const region_figures *figures, const model_traits *traits);
