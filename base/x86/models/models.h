/* What llvm-mca's models of x86 cores are worth. It gives numbers for instructions that a CPU lacks, and
 * quietly runs an older model under a newer name. These tables are how pisa knows. */
#pragma once
#include <stdbool.h>

/* For a host that has no model of its own, or whose own cannot run the code: the first of these that can. */
#define MODELS_OF_LAST_RESORT                                                                                \
    "icelake-server sapphirerapids znver4 arrowlake-s graniterapids-d znver5 diamondrapids bdver4 knm"

/* The scheduling model that really ran, as told by the name of one of its resources. */
typedef struct {
    const char *prefix, *core;
} scheduling_model;

scheduling_model model_of_resource(const char *resource);

/* The core that a -mcpu name promises, or NULL if unknown. */
const char *model_promised_core(const char *cpu);

/* The first of `needs`, as in needs.h, that the CPU lacks; or NULL. A name that the tables do not know is
 * given the benefit of the doubt. Interned. */
const char *model_first_missing(const char *cpu, const char *needs);

/* Whether the CPU has that AVX-512 feature's instructions in their shorter encoding. */
bool model_has_vex_form(const char *cpu, const char *feature);

/* Whether the name is the usual one of a known core, and so worth suggesting. */
bool model_is_usual_name(const char *cpu);
