/* What `pisa explore` finds. */
#pragma once
#include "pisa/results/result.h"

typedef enum { SLOWED_NOT, SLOWED_LATENCY, SLOWED_ISSUE } slowed_kind;

typedef struct {
    result *result;
    const result *same_code_as; /* the variant whose timing it shares, or NULL */
    const char *slowed;         /* a mnemonic, or NULL */
    slowed_kind kind;
    unsigned steps;
    double added_latency, added_issue; /* measured, in cycles */
    bool on_map;
    double latency, throughput; /* of its design there */
    bool extrapolated;
} variant_result;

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

/* What `pisa explore` concludes from the variants of one kernel. */
typedef struct {
    const char *kernel;
    size_t size;
    entrant over;
    GArray *variants; /* of variant_result */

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
