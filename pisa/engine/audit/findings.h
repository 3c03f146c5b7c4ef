/* What the audits of one trial found, for its timing and its model to use. */
#pragma once
#include "pisa/engine/audit/places.h"
#include "pisa/estimate/bounds.h"
#include "pisa/runner/protocol.h"
#include "pisa/toolchain/build.h"

typedef struct {
    GArray *counts;             /* of uint64_t: how often each block ran in one call */
    GArray *first_blocks;       /* of uint32_t: the start of that call's path */
    replay_choice replay;       /* of a projected build: where it is replayed */
    replay_choice at_sites;     /* and where else, should the values at those places not repeat */
    bool flushes;               /* it is timed with denormals as zeros, which its true work never meets */
    double fixed_surprises;     /* turns in a call that cannot be foretold, and are the same on all inputs */
    replay_load load;           /* in one call */
    image *replaying, *doubled; /* its copies; NULL unless it is timed on replayed values */
    const build *marked;        /* of a compiled one: a baseline with replay like its own; or NULL */
} build_findings;

typedef struct {
    GHashTable *builds;
    GPtrArray *marked;  /* those builds */
    const build *today; /* the first that was audited without stand-ins, or NULL */
    bool changes_inputs, follows_inputs;
    bool one_chain; /* a call of some projected build is little else, so that the next could overlap it */
    rare_work rare;
    double fewest_steps; /* in one call of a build whose path varies with its inputs; infinite if none does */
    feed_kind least_feed; /* with which every replay repeats */
    const char *chance;   /* "clock_gettime at k.c:7": something that it runs, and that never repeats */
} audit_findings;

audit_findings *findings_new(void);
void findings_free(audit_findings *findings);

/* NULL if the build has not been audited. */
build_findings *findings_of(const audit_findings *findings, const build *b);
build_findings *findings_add(audit_findings *findings, const build *b, const runner_answer *answer);

/* A twin does the work of its origin, which must have been audited. */
void findings_add_twin(audit_findings *findings, const build *twin);

/* Takes in what a traced run says of the kernel's inputs. */
void findings_add_path(audit_findings *findings, const build *b, const runner_answer *answer);

/* For a build that is about to be freed. */
void findings_drop(audit_findings *findings, const build *b);
