/* Paths through a level: instructions that really can run one after the other. */
#pragma once
#include "mca/paths/levels.h"
#include "mca/paths/path_reason.h"

typedef struct {
    GPtrArray *lines; /* borrowed */
    path_reason reason;
    double runs;        /* in one call; NAN if unknown */
    unsigned off_path;  /* the level's other instructions */
    bool through_table; /* it follows an indirect jump */
} code_path;

/* With counts, the paths that explain them, the most frequent first; without, the one that matters most. Then
 * come paths to any sites that those miss. */
GPtrArray *paths_through(const level *l);
