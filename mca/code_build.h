/* The code of one build, ready to be modelled. */
#pragma once
#include "mca/model/llvm.h"
#include "mca/paths/regions.h"

typedef struct {
    char *name;
    GPtrArray *functions, *regions;
    double units; /* of work in one call; NAN if the counts are unknown */
} code_build;

/* A part of the code that the user marked. */
typedef struct {
    const char *name; /* interned; NULL for its function's */
    uint64_t start, end;
} code_mark;

GPtrArray *code_build_list_new(void);

/* Disassembles the functions, and adds the build to the list. */
code_build *code_build_add(GPtrArray *builds, const char *name, const llvm_tools *tools, const image *file,
                           const GPtrArray *symbols, const GArray *profile, GError **error);

/* Finds the regions. With `marks`, an array of code_mark, IACA's markers in the code count too; if any of
 * them all is in these functions, the regions are theirs alone. */
void code_build_find_regions(code_build *b, const GArray *marks);
