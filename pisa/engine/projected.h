/* The builds of one projection: one for each stand-in. Those that would have the same text are one build. */
#pragma once
#include "pisa/engine/blueprint.h"
#include "pisa/engine/trial.h"

typedef struct projected_builds {
    const blueprint *blueprint;
    const design *design; /* NULL where nothing can be timed */
    build *of[STAND_INS];
    build *shell, *lean_shell; /* the compiled builds that the twins come from; the second may be NULL */
} projected_builds;

typedef struct {
    const program *program;
    const blueprint *blueprint;
    const design *design; /* one of the blueprint's; NULL for its first */
    const GPtrArray *features;
    const char *flags; /* further ones with spaces between, or NULL */
} projected_order;

/* Adds what the list lacks. It may still have to be made. */
projected_builds projected_add(GPtrArray *list, const projected_order *order);
build *projected_add_proxy(GPtrArray *list, const projected_order *order);

/* Adds the builds to a list for trial_audit, each once. */
void projected_list(const projected_builds *p, GPtrArray *builds);

/* Enters them for timing, unless the kernel's code in one is that of an earlier contender. */
void projected_enter(const trial *t, const projected_builds *p, GPtrArray *contenders);

/* After the timing: gives the result their samples, and what the band needs to know of them. */
void projected_take(const trial *t, const projected_builds *p, const GPtrArray *contenders, result *r);
