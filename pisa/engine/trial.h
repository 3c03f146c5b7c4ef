/* A trial is one kernel at one size, on its way to a result: described, checked, audited, timed.
 * A step is false only on an error that ends the command. When the kernel is at fault, the step says so in
 * the result, and later steps do nothing. */
#pragma once
#include "pisa/engine/audit/findings.h"
#include "pisa/results/result.h"

typedef enum { CHOOSE_AUTO, CHOOSE_GARBAGE, CHOOSE_REPLAYED } values_choice;

typedef struct {
    int64_t seed;
    double timeout;   /* for one run of a kernel */
    double seconds;   /* to spend timing one result */
    bool stops_early; /* once the intervals are narrow */
    char *program_arguments, *ignored_lines, *check_command;
    values_choice values;
} engine_options;

typedef struct {
    const engine_options *options;
    const build *emulation;
    const char *kernel;
    size_t size;
    double effort; /* the share of --time to spend on it */
    result *result;
    bool measures_error;   /* it goes on where a projection would be refused as unfair */
    bool replays_at_sites; /* to be like another build, though later places might cost less */

    kernel_facts facts;
    uint64_t uses;         /* of proposed instructions in one call, once it is checked */
    program_facts program; /* of a whole one, likewise */
    audit_findings *findings;
    const struct projected_builds *projected; /* if one estimate is all that the timing is for */
} trial;

/* An empty array that frees the trials put in it. */
GPtrArray *trial_list_new(void);
trial *trial_add(GPtrArray *trials, const engine_options *options, const build *emulation,
                 const char *kernel);

bool trial_alive(const trial *t);

/* For a kernel whose figure would be wrong by more than any band could hold. Only the first cause is kept.
 * `line` may be NULL. */
void trial_refuse_unfair(const trial *t, const char *line, const char *why);

/* One function of one build, to be checked or timed. */
typedef struct {
    entrant entrant;
    const char *label; /* in messages */
    const build *build;
    kernel_entry entry;
    const char *kernel;      /* NULL for the trial's own */
    bool threads;            /* it may use every CPU */
    GArray *samples;         /* once it has been timed */
    GArray *doubled;         /* the same with its replay doubled, where the build has that measured */
    GArray *unreplayed;      /* and without any, if it is a marked build */
    GArray *shares;          /* of a run, that the timed functions took */
    bool is_moved;           /* it is also tried with its code at other places */
    double luck;             /* the share by which it is slower than at the best of those */
    const char *fingerprint; /* of a projected build's code; interned */
} contender;

/* The part says which of the kernel's functions it is. */
contender contender_of(entrant which, const build *b);

GPtrArray *contenders_new(void);
contender *contenders_add(GPtrArray *list, entrant which, const build *b);
