/* The audit's finding: a graph of how the results of sites flow through the steps of a build, and where they
 * steer. Each value that comes from one is known by its origin: the step that made it last. */
#pragma once
#include "pisa/results/steer.h"
#include <stdbool.h>
#include <stdint.h>

typedef uint32_t value_origin;

enum {
    CLEAN,           /* it comes from no site */
    STORED_ANYWHERE, /* all that was stored at addresses that are not known */
    ALL_MEMORY,      /* all that memory held, whenever something may have read any of it */
    FIRST_OF_STEPS = 4,
};

static inline value_origin origin_of(unsigned step)
{
    return FIRST_OF_STEPS + 2 * step;
}

/* For what the step leaves partly as it was: flags, or a word of memory. */
static inline value_origin origin_of_mixture(unsigned step)
{
    return origin_of(step) + 1;
}

static inline unsigned origin_step(value_origin made)
{
    return (made - FIRST_OF_STEPS) / 2;
}

/* What a step does with a value. Those before these are the steer_kinds. */
enum {
    ROLE_FLOATS = STEER_KINDS, /* arithmetic, whose time varies only with denormals */
    ROLE_INDEX,                /* into a small table: it steers, unless garbage can do no harm there */
    ROLE_DOUBT,                /* it may steer at some step that has not been seen */
    ROLE_DATA,                 /* what the step makes is made from it */
};

enum { NOT_IN_A_REGISTER = 127, ORIGIN_BITS = 27 };

typedef struct {
    uint64_t from : ORIGIN_BITS, to : ORIGIN_BITS;
    uint64_t via : 7; /* the register that brings it to that step */
    uint64_t role : 3;
} value_flow;
