/* Names what limits a loop. Only the newest llvm-mca puts its own analysis in the JSON, so this derives one
 * from its figures: the busiest port, the dispatch width, or else the longest chain through the registers. */
#pragma once
#include "mca/paths/regions.h"
#include "mca/model/roles.h"

/* The loop's other figures must be filled in. */
bottleneck bottleneck_find(const port_report *report, const port_loop *loop, const region *r,
                           const region_figures *figures, const model_traits *traits);

/* The first line for which the model has no real figure, or NULL. */
const code_line *first_placeholder(const region *r, const region_figures *figures);
