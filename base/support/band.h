/* A projection: how many times as fast a kernel would be as some reference. docs/method.md gives the reasons.
 */
#pragma once
#include "base/support/stats.h"

/* What takes the place of the proposed instructions in a timed build. */
typedef enum {
    STAND_IN_PROXY,
    STAND_IN_CAUTIOUS,
    STAND_IN_PADDED,    /* does no less than the proposal: every output waits for every input */
    STAND_IN_MORE_WORK, /* has the padded one's excess of instructions again */
    STAND_IN_LATER,     /* has its excess of latency again */
    STAND_IN_NOT_LATER, /* has the instructions of that, off the chain */
    STAND_IN_LEAN,      /* does no more than the proposal */
    STAND_IN_PIPELINED, /* the padded one, as few operations on a narrow unit */
    STAND_IN_ELSEWHERE, /* the padded one on other ports */
    STAND_INS,
} stand_in;

typedef struct {
    bool known;
    estimate proxy, cautious; /* as timed, so with any replay in them */
    estimate best;            /* without the excess of the stand-ins, and without replay's cost */
    double low, high;         /* the truth should lie between these */
} band;

/* How much replay a build does, in cycles. */
typedef struct {
    double uses;     /* one for each run of a replayed site */
    double at_stake; /* what its instructions add if all their latency counts */
} replay_load;

typedef enum {
    SLOW_END_EITHER,
    SLOW_END_CAUTIOUS, /* the instructions are known only by hand-written forms */
    SLOW_END_PADDED,   /* only by their hardware */
} slow_end;

typedef struct {
    unsigned work_stretch, latency_stretch; /* how many times the excess is added again */
    double floor;                           /* what the stated throughputs allow at best */
    slow_end slow_end;
    replay_load load;
    bool uneven; /* some excess of latency stays in the estimate */
} projection_terms;

/* The samples of the projected builds. Those that are NULL have the times of the padded one, and that has the
 * proxy's. */
typedef struct {
    const GArray *of[STAND_INS];
    const GArray *doubled;  /* the padded one with its replay doubled, or NULL */
    projection_terms terms; /* with times in the samples' unit in the place of cycles */
} projected_samples;

band band_over(const GArray *reference, projected_samples times);

/* How many times as fast one projection is as another, end for end. */
band band_between(projected_samples slower, projected_samples faster);

/* The time that gives `best`, and what replay adds to each build's. */
double band_best_time(projected_samples times);
double band_replay_cost(projected_samples times);
