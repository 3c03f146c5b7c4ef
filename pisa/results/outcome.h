/* All that one command found: its results, and what holds for them together. */
#pragma once
#include "pisa/results/result.h"
#include "base/x86/host/cpu.h"

#define PISA_VERSION "1.0.0"

typedef struct {
    const char *feature;
    band alone, last; /* over no features, and over all the others */
} feature_gain;

typedef enum { NEVER_AHEAD, BREAKS_EVEN, STILL_AHEAD } break_even_kind;

typedef struct {
    break_even_kind kind;
    double cycles; /* added: where it breaks even, or the most that were tried */
} break_even;

typedef struct {
    break_even proxy, cautious;
} break_even_band;

/* The designs of one throughput. */
typedef struct {
    double throughput;
    break_even latency; /* in all, not added */
} map_row;

/* What `pisa explore` concludes from the variants of one kernel. It borrows their results. */
typedef struct {
    unsigned number;
    const char *kernel;
    size_t size;
    entrant over;

    /* The best set or design, and the cheapest with enough of its gain; that is NULL if there is no gain. */
    const result *full, *smallest;

    /* Of feature sets */
    GArray *gains; /* of feature_gain; NULL in other studies */
    bool partial;  /* not every subset was tried */

    /* Of a design map */
    GPtrArray *mapped; /* the mnemonics whose hardware varies; NULL in other studies */
    GArray *map_rows;

    /* Of a slowed instruction */
    const char *slowed;
    break_even_band by_latency, by_issue;
} study;

/* The cases of `pisa validate` that are told apart. */
typedef enum {
    GROUP_CAUTIOUS_FORM,
    GROUP_PROXY_ONLY, /* it has only a proxy */
    GROUP_REPLAYED,
    CASE_GROUPS,
} case_group;

typedef struct {
    unsigned instructions;
    error_summary stated, similar; /* given the hardware, and given only the hand-written forms */
} half_summary;

typedef struct {
    error_summary all;
    error_summary groups[CASE_GROUPS]; /* given only the hand-written forms */
    half_summary developed, kept_back; /* of the bundled pairs */
    const char *worst_case;
} validation_summary;

/* One line of `pisa doctor`. */
typedef struct {
    const char *name, *found;
    const char *remedy; /* NULL if all is well */
} finding;

/* Texts are interned. */
typedef struct {
    const char *command, *date;
    GPtrArray *arguments;
    int64_t seed;
    cpu_facts host;
    struct {
        const char *job, *partition, *node; /* as Slurm tells a job; NULL outside one */
    } slurm;
    double ghz;                      /* from the last timing; NAN if there was none */
    const char *compiler, *llvm_mca; /* their versions, if they were used */

    GPtrArray *results;
    GArray *warnings;
    exit_status earned; /* apart from what the results earn */

    GArray *studies, *pairs, *findings; /* of study, pair_facts and finding */
    validation_summary *summary;
    port_report *model; /* of `pisa isa`: only its names count */
} outcome;

outcome *outcome_new(const char *command, const GPtrArray *arguments, int64_t seed);
void outcome_free(outcome *found);

/* Keeps a reference to the result, which may still change. Gives it back. */
result *outcome_add(outcome *found, result *r);

/* The exit status that holds when `next` follows `so_far`. A wrong kernel outranks the others. */
exit_status exit_status_combine(exit_status so_far, exit_status next);

exit_status outcome_status(const outcome *found);
