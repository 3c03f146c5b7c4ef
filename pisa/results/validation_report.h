/* What `pisa validate` finds. */
#pragma once
#include "pisa/results/result.h"
#include "validate/measure.h"
#include "validate/pairs.h"

typedef enum {
    WORKLOAD_OF_THE_USER,
    WORKLOAD_THROUGHPUT,
    WORKLOAD_LATENCY,
    WORKLOAD_MEMORY,
    WORKLOAD_STEERED
} workload_kind;

typedef struct {
    result *result;
    pair_facts pair;
    workload_kind workload;
    const paper_errors *paper;
    double share; /* of the instructions that run; NAN if unknown */
    bool measured;
    bool repadded; /* it repeats a matched case, with every match forbidden */
    case_error error;
    case_error similar; /* without the pair's `hardware` */
} validation_case;

/* The cases of `pisa validate` that are told apart. */
typedef enum {
    GROUP_CAUTIOUS_FORM,
    GROUP_PROXY_ONLY, /* it has only a proxy */
    GROUP_REPLAYED,
    CASE_GROUPS,
} case_group;

/* How a case's estimate was made, given the hardware. */
typedef enum {
    METHOD_MATCHED,
    METHOD_PADDED,
    METHOD_REPLAYED,
    METHOD_UNFAIR, /* a projection would have been refused */
    METHODS
} case_method;

typedef struct {
    unsigned instructions;
    error_summary stated, similar; /* given the hardware, and given only the hand-written forms */
} half_summary;

typedef struct {
    error_summary all, methods[METHODS];
    error_summary groups[CASE_GROUPS]; /* given only the hand-written forms */
    half_summary halves[HALVES];       /* of the bundled pairs */
    const char *worst_case;
} validation_summary;

typedef struct {
    GArray *pairs; /* of pair_facts, if they are only listed */
    GArray *cases; /* of validation_case */
    validation_summary summary;
} validation_report;
