/* Other work on the machine: leaving out the timing processes that it disturbed, and warning of the rest. */
#pragma once
#include "pisa/engine/trial.h"

/* How much of the core the processes had to themselves, in the measure of loop_cache.h. */
typedef struct {
    GArray *crowdings; /* of double, by process */
    double least;      /* that has ever been seen here */
} noise;

noise noise_new(void);
void noise_clear(noise *n);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(noise, noise_clear)

/* If `enough` processes had the core to themselves, removes the others from `n` and from each of `lists`. A
 * list is an array with an entry for each process, or is empty or NULL. */
void noise_drop_crowded(noise *n, unsigned enough, const GPtrArray *lists);

/* If most processes seem to have had more of the core than any run before, measures it for later runs to be
 * judged by. Their own figure is not kept: the code that they time can slow the clock that it rests on. */
void noise_remember(const noise *n, const char *cc);

/* The share by which other work may have moved a ratio, beyond its interval. 0 on a quiet core. */
double noise_disturbance(const noise *n, const GPtrArray *contenders);

/* `margin` is that of the widest interval. */
void noise_warn(const noise *n, const GPtrArray *contenders, double margin, GArray *warnings);
