/* A flow graph cut into levels, none of which has a cycle: the body of each loop, and what each function has
 * outside its loops. An inner loop is one stop in the level around it. */
#pragma once
#include "mca/paths/flow_graph.h"

typedef struct stop {
    code_line *line; /* NULL for an inner loop, or a step of a jump table */
    GPtrArray *next; /* the stops of its level that can follow it */
    bool closes;     /* the next iteration can follow it */
    unsigned index;  /* in its level */
    unsigned entries;
} stop;

typedef struct {
    const code_function *function;
    flow_loop loop;   /* its depth is 0 outside any */
    GPtrArray *stops; /* each before those that can follow it */
    const stop *start;
} level;

GPtrArray *levels_of(const flow_graph *graph);
