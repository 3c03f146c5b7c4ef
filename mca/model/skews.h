/* Faults of a model that skew the cycles of many regions alike. Each gets one warning, which lists them. */
#pragma once
#include "mca/model/answer.h"
#include "mca/paths/regions.h"

typedef struct skews skews;

typedef enum { LOST_NO_CHAIN, LOST_AT_MOVE, LOST_IN_MEMORY } lost_chain;

typedef struct {
    const char *build;
    const region *region;
    const region_figures *figures;
    double own_cycles; /* llvm-mca's, before pisa's corrections */
    lost_chain lost;   /* which is then what pisa corrected */
    bool listed;       /* or else only counted */
} modelled_region;

skews *skews_new(const port_report *report);
void skews_free(skews *s);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(skews, skews_free)

void skews_find(skews *s, const modelled_region *m);
void skews_warn(const skews *s, GArray *warnings);
