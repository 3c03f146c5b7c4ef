/* Makes two assembly files from the compiler's one. The timed file only gains a symbol for each basic block.
 * The traced file is the same code, which also reports each block it enters and offers each site's operands
 * to the runner. So the audit and the loop counts speak of the very instructions that are timed. */
#pragma once
#include "support/error.h"
#include <stdint.h>

typedef struct {
    char *place;   /* "file:line" of the jump that ends it, or NULL */
    uint64_t hash; /* of its instructions, without the numbers of local labels */
    double instructions, in_sites, calls, gathers;
} block_facts;

/* Grows over all the sources of one build. */
typedef struct {
    GArray *blocks;        /* of block_facts */
    GPtrArray *intrinsics; /* by the number that a site reports */
    GArray *immediates;    /* of uint64_t */
} trace_map;

void trace_map_init(trace_map *map);
void trace_map_clear(trace_map *map);

void instrument(const char *assembly, trace_map *map, GString *timed, GString *traced);
