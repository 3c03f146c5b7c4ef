/* A stand-in from hardware. One instruction, its core, does the work on the right unit. Further inputs are
 * merged before or after it, pads bring it to the latency, and idle instructions to the throughput. */
#pragma once
#include "proxies/hardware/demand.h"
#include "proxies/hardware/draft.h"

typedef struct {
    const measured_part *core; /* NULL for a lean one that only copies */
    const operand *primary;    /* the output that the core computes; NULL if there is none */
    unsigned late;             /* the number of inputs that join after the core: those that are needed last */
    bool lean;                 /* the core alone: it leaves out whatever might do more than is asked */
    bool from_first;           /* it takes its inputs from the first on, and not from the last */
} recipe;

/* How it differs from what was asked. */
typedef struct {
    double more_latency, less_latency; /* in cycles, as means over the paths; an absent path has none */
    double lateness;                   /* the most by which one path is later than is asked */
    double more_work, less_work;       /* in uses of the core */
    double glue;                       /* as in a draft */
    unsigned steps, copies, idle;
    unsigned absent;          /* paths */
    unsigned more_operations; /* that the core alone dispatches */
} recipe_fit;

/* `text` may be NULL. */
recipe_fit recipe_write(const kit *k, const demand *asked, const recipe *r, GString *text);
