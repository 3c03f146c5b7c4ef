/* What pisa found out about one kernel at one size. Texts are interned, and lists are shared by reference
 * once they are filled. docs/record.md gives the JSON that this becomes. */
#pragma once
#include "mca/ports.h"
#include "pisa/results/found_code.h"
#include "pisa/results/mismatch.h"
#include "pisa/results/steer.h"
#include "pisa/estimate/band.h"
#include "base/support/error.h"
#include "base/support/warnings.h"

typedef enum {
    RESULT_OK,     /* so far: any step may still refuse it */
    RESULT_STATIC, /* checked and modelled, but not timed */
    RESULT_WRONG,
    RESULT_CONTROL_FLOW,
    RESULT_UNFAIR, /* more than the instruction would differ between the builds */
    RESULT_CRASH,
    RESULT_TIMEOUT,
    RESULT_SKIPPED,
} result_status;

/* What a function is entered as in a comparison. */
typedef enum {
    ENTRANT_BASELINE,
    ENTRANT_OTHER_BASELINE, /* with the second sequence that a description offers */
    ENTRANT_OWN_BASELINE,   /* the kernel's .baseline */
    ENTRANT_PROXY,          /* the first of one for each stand_in */
    ENTRANT_CAUTIOUS,
    ENTRANT_PADDED,
    ENTRANT_DOUBLED_REPLAY =
        ENTRANT_PROXY + (int)STAND_INS, /* the padded one, with every instruction of its replay twice */
    ENTRANT_MARKED,                     /* a baseline without replay; with it; and with it doubled */
    ENTRANT_MARKED_REPLAYED,
    ENTRANT_MARKED_DOUBLED,
    ENTRANT_REAL,
    ENTRANT_REAL_AGAIN,
    ENTRANT_REAL_IN_ASM, /* beside the compiler's own code, it shows what the asm statement costs */
    TIMED_ENTRANTS,
    ENTRANT_REFERENCE = TIMED_ENTRANTS,
    ENTRANT_EMULATION,
    ENTRANT_OF_A_STUDY, /* the study names it, and keeps its samples */
} entrant;

static inline entrant entrant_of(stand_in which)
{
    return (entrant)(ENTRANT_PROXY + (int)which);
}

/* "own_baseline" */
const char *entrant_name(entrant which);

typedef struct {
    GPtrArray *builds; /* the labels of those that agree; NULL until they do */
    size_t elements;
    bool whole_program, audited;
    comparison compared;
} check_report;

typedef struct {
    const char *mnemonic;
    unsigned count;
} site_count;

typedef enum { VALUES_NOT_AUDITED, VALUES_GARBAGE, VALUES_REPLAYED } values_used;

typedef struct {
    band band;
    entrant over;      /* the fastest correct build of today's instructions */
    bool memory_bound; /* that build takes no longer than moving its arrays does */
    bool has_real;
    estimate real;
} speedup;

/* What a projection takes for granted of one instruction. */
typedef struct {
    const char *mnemonic;
    const char *assembly; /* its padded stand-in */
    bool glued;           /* that is its hand-written proxy with more dependencies */

    const char *unit; /* NULL without `hardware`, and then the rest is not set */
    double shortest_latency, longest_latency, throughput;
    unsigned uops;
    bool extrapolated, modelled;
} assumption;

typedef struct {
    const char *kernel, *file, *unit;
    size_t size, units;                       /* 0 if unknown. `units` is for one call */
    double array_bytes;                       /* NAN if unknown */
    GPtrArray *features, *extensions, *flags; /* NULL unless pisa compiled it */
    bool own_build;                           /* then `flags` are those that pisa added to the project's */
    GPtrArray *functions;                     /* of a whole program: those that are timed, or NULL */
    GPtrArray *holders;                       /* and those that hold the sites which ran, or NULL */
    double share_of_run; /* that the timed functions take in the best baseline; 0 if unknown */
    double native_ns,
        gate_ns;    /* a whole run of the native build and of the baseline; 0 if they were not timed */
    unsigned lanes; /* of a whole program: its threads and forked children, with the first */
    bool paced;     /* each of its runs got the same readings of the clock */

    result_status status;
    exit_status earned;
    const char *message, *failed_build, *source_line, *last_output;
    const char *unfair;  /* why it is refused as that; or, in a validation, why a projection would be */
    const char *missing; /* the feature for want of which it was not timed */
    mismatch *mismatch;
    GArray *warnings;

    check_report check;
    values_used values;
    struct {
        double runs, uses; /* in one call: of its places, and of all the sites */
        const char *line;  /* of the place that runs most, or NULL */
        unsigned forced;   /* branches */
    } replay;
    GArray *steers;           /* of steer */
    projection_terms terms;   /* in cycles for one call */
    GArray *assumptions;      /* of assumption */
    bool fresh_inputs;        /* no timed call saw the inputs of the one before */
    GArray *sites;            /* of site_count */
    GArray *matches, *misses; /* of matched_line and missed_line; NULL unless sequences were searched for */
    GArray *costs;            /* of function_cost, the greatest first; or NULL */
    GArray *samples[TIMED_ENTRANTS]; /* nanoseconds a unit from each timing process; NULL if not timed */
    GArray *ghz_samples;
    double ghz;                     /* NAN if not timed */
    double own_ghz[TIMED_ENTRANTS]; /* where builds run at different clocks; otherwise 0 */
    double disturbance;             /* the share by which other work on the core may have moved a ratio */
    double stream_ns; /* for a unit, only to move the arrays; 0 if they fit in the first cache */
    speedup speedup;
    port_report *ports;
    const char *listing_name; /* in the names of its listings' files */
} result;

result *result_new(const char *kernel, const char *file);
result *result_ref(result *r);
void result_unref(result *r);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(result, result_unref)

/* A new result that starts where this one is, before any timing. */
result *result_branch(const result *r);

/* Gives a branch what the audit of another found. */
void result_take_audit(result *r, const result *audited);

bool result_alive(const result *r);

/* Ends its way, with the reason and the exit status that this earns. */
void result_refuse(result *r, result_status status, exit_status earned, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Ends its way as `other` ended. */
void result_refuse_like(result *r, const result *other);

void result_count_site(result *r, const char *mnemonic);
void result_add_steer(result *r, steer found); /* unless it has the like */
void result_set_samples(result *r, entrant which, GArray *samples);

/* The time of a unit on a quiet machine, in nanoseconds; NAN if that entrant was not timed. */
double result_time(const result *r, entrant which);

/* In GHz, while that entrant runs. */
double result_clock(const result *r, entrant which);

/* The same as result_time for a projected entrant, without what replay adds. */
double result_time_without_replay(const result *r, entrant which);

projected_samples result_projected(const result *r);

/* ENTRANT_BASELINE or ENTRANT_OTHER_BASELINE, whichever is the faster. */
entrant result_faster_sequence(const result *r);

/* That, or ENTRANT_OWN_BASELINE if it is faster still. */
entrant result_best_baseline(const result *r);
