/* What `pisa suggest` finds. Texts are interned. */
#pragma once
#include "pisa/results/result.h"

typedef struct {
    const result *result; /* the outcome's */
    const char *formula, *replaces;
    const char *exists; /* the instruction that x86 has for it, or NULL */
    double saved;       /* its share of the instructions that run */
} suggestion;

typedef struct {
    result *today;           /* without any of them; NULL until the program has been timed */
    GArray *suggestions;     /* best first, as are the outcome's results */
    const char *description; /* of them all, or NULL if there are none */

    /* In one call */
    double instructions, memory_moves, branches;
} suggestion_report;
