/* What the host CPU is and can do. Features go by the names of the compilers' -m flags. */
#pragma once
#include "support/json.h"

/* Every feature that pisa can detect. */
GPtrArray *cpu_known_features(void);

/* Whether the host has the feature, and PISA_DISABLE hides neither it nor one it builds on. */
bool cpu_has(const char *feature);

/* The first of `features` that the host lacks, or NULL. */
const char *cpu_first_missing(const GPtrArray *features);

/* The names in PISA_DISABLE. */
GPtrArray *cpu_disabled(void);
bool cpu_check_disabled(GError **error);

typedef struct {
    const char *core;   /* "Zen 5", or NULL if unknown */
    const char *models; /* llvm-mca's names for it, best first, separated by spaces */
} cpu_core;

cpu_core cpu_identify(void);

/* The record's `host`: name, core, CPUs, features and cache sizes. */
json_t *cpu_describe(void);
