/* Models a site as its instruction's `hardware` says. llvm-mca knows only the stand-in, which gives the
 * ports. The latency, the throughput and the operations are the stated ones. */
#pragma once
#include "mca/code_build.h"
#include "mca/model/answer.h"

/* Marks the lines of the sites whose instructions have `hardware` in those descriptions. */
void stated_mark(const code_build *b, const GPtrArray *catalog);

/* What the site of a marked line does. A latency that is not stated is `otherwise`. */
typedef struct {
    register_set reads, writes;
    double from[X86_REGISTERS]; /* the cycles from each register that it reads */
    double longest;
} stated_effects;

stated_effects stated_effects_of(const code_line *line, double otherwise);

typedef struct {
    bool any;
    bool is_quicker;      /* some instruction is ready before its stand-in is */
    double more_uops;     /* than the stand-ins have */
    double busiest;       /* the most cycles for which one instruction's uses hold its unit */
    const char *mnemonic; /* of that one */
} stated_limits;

stated_limits stated_limits_of(const region *r, const region_figures *figures);
