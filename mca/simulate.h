/* Gives regions to llvm-mca, and turns its answer into the record's `ports`. */
#pragma once
#include "mca/listing.h"
#include "mca/llvm.h"
#include "support/json.h"

/* The code of one build. */
typedef struct {
    char *name;
    GPtrArray *functions, *regions;
    double left_out;
    double units; /* of work in one call; NAN if the counts are unknown */
    char *input;  /* the exact text given to llvm-mca, once it has run */
} code_build;

GPtrArray *code_build_list_new(void);

/* Disassembles the functions, finds their regions, and adds the build to the list. */
code_build *code_build_add(GPtrArray *builds, const char *name, const llvm_tools *tools, const image *file,
                           const GPtrArray *symbols, const GArray *profile, GError **error);

/* Sets `ports` in the result, and adds warnings to it. `cpu` may be NULL. */
bool simulate(const llvm_tools *tools, const char *cpu, bool timeline, const GPtrArray *builds,
              json_t *result, GError **error);

/* ---- bottleneck.c ---- */

/* Names what limits a loop whose figures are filled in. `latencies` has one for each line. */
void bottleneck_explain(json_t *loop, const region *r, const double *latencies, double dispatch_width);
