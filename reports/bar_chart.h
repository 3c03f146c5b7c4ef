/* Speedups as groups of bars that start at 1, in the shape of a slide. */
#pragma once
#include "reports/document.h"
#include "reports/format.h"

/* `bars` is an array of projection: for each group in turn, one for each series. One without a band is left
 * out. The last group is set apart. */
void chart_bars(document *doc, const char *title, const GPtrArray *groups, const GPtrArray *series,
                const GArray *bars);
