/* A group as a proposed instruction, and the description of some. */
#pragma once
#include "pisa/studies/suggest/group.h"

typedef struct {
    const group *group;
    const char *name;           /* its mnemonic, intrinsic and feature; interned */
    double latency, throughput; /* 0 while they are those of the plainest instruction on its unit */
    double uses, saved;         /* in one call: its own, and the instructions that they save */
} candidate;

#define SUGGESTED_EXTENSION "suggested"

hardware_unit candidate_unit(const candidate *c);

/* The cycles by which its longest path would plausibly outlast that unit's plainest instruction. */
double candidate_further_cycles(const candidate *c);

/* Its `replaces`. Interned. */
const char *candidate_sequence(const candidate *c);

/* From an array of candidate. */
char *candidates_describe(const GArray *candidates);
