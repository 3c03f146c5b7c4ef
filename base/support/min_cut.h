/* The cheapest set of edges without which no path leads from a graph's source to its sink. */
#pragma once
#include "base/support/lists.h"

enum { CUT_SOURCE, CUT_SINK, CUT_FIRST_VERTEX };

typedef struct {
    unsigned from, to;
    double cost; /* HUGE_VAL if it cannot be cut */
    bool is_cut;
} cut_edge;

/* Marks those among an array of cut_edge, and gives their cost: HUGE_VAL if no set will do. Of several that
 * cost the same, it takes the one nearest to the source. */
double min_cut(GArray *edges, unsigned vertices);
