/* Makes two assembly files from the compiler's one. The timed file only gains a symbol for each basic block.
 * The traced file is the same code, which also reports each block it enters and offers each site's operands
 * to the runner. So the audit and the loop counts speak of the very instructions that are timed. */
#pragma once
#include "support/error.h"

/* Grows over all the sources of one build. */
typedef struct {
    GPtrArray *block_places; /* for each block, "file:line" of its last instruction */
    GPtrArray *intrinsics;   /* by the number that a site reports */
    GArray *immediates;      /* of uint64_t */
    GArray *calling_blocks;  /* of unsigned: the blocks that end in a call */
    GArray *gather_blocks;   /* of unsigned: those with a gather or a scatter */
} trace_map;

void trace_map_init(trace_map *map);
void trace_map_clear(trace_map *map);

void instrument(const char *assembly, trace_map *map, GString *timed, GString *traced);
