/* What every command finds: its results, and the run that they come from. What one command adds to those has
 * a type of its own, which borrows the results. */
#pragma once
#include "pisa/results/result.h"
#include "base/x86/host/cpu.h"

#define PISA_VERSION "1.0.0"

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
    port_report *model; /* that single instructions were modelled with, or NULL: only its names count */

    GPtrArray *results;
    GArray *warnings;
    exit_status earned; /* apart from what the results earn */
} outcome;

outcome *outcome_new(const char *command, const GPtrArray *arguments, int64_t seed);
void outcome_free(outcome *found);

/* Keeps a reference to the result, which may still change. Gives it back. */
result *outcome_add(outcome *found, result *r);

/* The exit status that holds when `next` follows `so_far`. A wrong kernel outranks the others. */
exit_status exit_status_combine(exit_status so_far, exit_status next);

exit_status outcome_status(const outcome *found);
