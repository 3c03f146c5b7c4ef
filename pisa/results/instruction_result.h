/* What `pisa isa` finds. */
#pragma once
#include "pisa/results/result.h"

typedef enum {
    SHAPE_LATENCY,      /* on its longest path */
    SHAPE_THROUGHPUT,   /* when no use waits */
    SHAPE_SAME_OUTPUTS, /* when none should wait, but all write the same registers */
    SHAPES,
} probe_shape;

/* Cycles for one use; NAN where unknown. */
typedef struct {
    const char *name, *assembly;
    bool built; /* by pisa */
    double measured[SHAPES], modelled[SHAPES];
} form_figures;

typedef struct {
    result *result;
    const char *extension, *mnemonic, *feature;
    bool optional, has_baseline;
    unsigned form_count;
    form_figures forms[4];
    assumption asked;
} instruction_result;
