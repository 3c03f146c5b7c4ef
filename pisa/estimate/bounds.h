/* Between which times would a kernel run with the proposed instructions? A core's time is the greatest of
 * several limits and not their sum, so the stand-ins' excess is never taken off. docs/method.md says more. */
#pragma once
#include "base/support/stats.h"
#include "proxies/hardware/stand_in.h"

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

/* Time that was measured but might not be spent, or the reverse. Each is 0 unless there is such a doubt. */
typedef struct {
    double unlearnt_today, unlearnt; /* what each side would lose if its branches were not known by heart */
    double calls_today;              /* that the baseline makes, and the projected builds do not */
    double parked;                   /* in moving masks out of their registers and back */
    double borrowed; /* in keeping registers that the lean stand-ins need, where none is free */

    /* These are shares of a time. */
    double misplaced_today, misplaced; /* what each side loses with its code where the compiler put it */
    double disturbance;                /* what other work on the core may have added to either */
    double overlap;                    /* of a timed function: what could run beside the code around it */
    double overlapped;                 /* the speedup of that, by its instructions alone */
} band_doubts;

/* What is known of a projection without timing it. */
typedef struct {
    double chain;                    /* the longest chain of dependencies, at the stated latencies */
    double throughput;               /* what the stated throughputs allow at best */
    double lean_chain, padded_chain; /* the longest chain at the latencies of those stand-ins */
    bool only_late;                  /* the padded ones differ from the proposal in nothing else */
    bool whole_borrows; /* they borrow more registers, so their time says little of the proposal's */
    double quicker;     /* the estimate for a design that is in no way slower; or 0 */
    bool matched;       /* one existing instruction has the stated figures of each proposed one */
    bool unit_is_idle;  /* the stand-ins leave some stated unit alone, and so may outrun its throughput */
    slow_end slow_end;
    replay_load load;
    bool marked_serves; /* replay costs in the marked baseline what it does here */
    band_doubts doubts;
} projection_terms;

/* A baseline without replay, with the replay of the projected builds, and with that doubled. */
enum { MARKED_PLAIN, MARKED_ONCE, MARKED_TWICE, MARKED_TIMES };

/* The samples of the projected builds. Those that are NULL have the times of the padded one, and that has the
 * proxy's. */
typedef struct {
    const GArray *of[STAND_INS];
    const GArray *doubled;              /* the padded one with its replay doubled, or NULL */
    const GArray *marked[MARKED_TIMES]; /* or NULL */
    projection_terms terms;             /* with times in the samples' unit in the place of cycles */
} projected_samples;

/* Lists of samples, and of their quiet times, are by stand-in and then have the doubled replay's and the
 * marked baseline's. */
enum { DOUBLED_REPLAY = STAND_INS, FIRST_MARKED, PROJECTED_TIMES = FIRST_MARKED + (int)MARKED_TIMES };
void bounds_list_samples(const projected_samples *times, const GArray **list);

typedef struct {
    double lower, best, upper; /* with what replay adds taken off */
    double fastest, slowest;   /* those, widened by every doubt */
    double replay;             /* what that adds */
    bool capped;               /* replay may be what limits the time, so `best` is no estimate */
} time_bounds;

time_bounds bounds_from_times(const double *quiet, const projection_terms *terms);

/* The trial for `marked_serves`, which takes all the samples at once. */
bool bounds_try_marked(projected_samples times);
time_bounds bounds_of(projected_samples times);
