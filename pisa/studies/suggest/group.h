/* A group of instructions with one output, in a form that is the same whatever its registers and immediates.
 */
#pragma once
#include "base/support/limits.h"
#include "base/x86/families.h"

typedef struct {
    x86_operation op;
    int sources[X86_MOST_SOURCES]; /* a step; or, for input k, -1 - k */
    int64_t least, most;           /* of its immediate, where it was seen */
    int mirrors; /* for a shift right: the shift left with which it makes a rotation; or -1 */
} group_step;

typedef struct {
    unsigned count, inputs;
    group_step steps[LIMIT_GROUP_LENGTH]; /* each after its sources; the last gives the output */
    unsigned input_bits[LIMIT_GROUP_INPUTS];
    double loads[LIMIT_GROUP_INPUTS]; /* how often each came straight from memory */
    const char *needs;                /* CPU features, with spaces between; interned */
    const char *key;                  /* interned */
    double runs;
} group;

static inline bool group_is_on_vectors(const group *g)
{
    return g->steps[0].op.results[0].number >= X86_FIRST_VECTOR;
}
