/* Reads the JSON that llvm-mca prints. */
#pragma once
#include "mca/ports.h"

typedef struct {
    double uops, latency;
} line_figures;

typedef struct {
    unsigned line; /* one past the last for the region's total */
    unsigned resource;
    double cycles;
} resource_use;

typedef struct {
    double cycles, uops; /* for one iteration */
    double dispatch_width;
    GArray *lines;    /* of line_figures */
    GArray *uses;     /* of resource_use */
    GArray *timeline; /* of timeline_entry: every line of one iteration, then of the next */
} region_figures;

typedef struct {
    GPtrArray *resources; /* their names */
    GPtrArray *regions;   /* of region_figures */
} mca_answer;

/* Anything that is not such JSON gives an answer without regions. */
mca_answer *mca_answer_parse(const GString *output);
void mca_answer_free(mca_answer *answer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(mca_answer, mca_answer_free)
