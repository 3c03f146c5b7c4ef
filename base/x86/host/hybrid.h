/* CPUs with several kinds of core. A figure is for one kind, so pisa and all that it starts keep to one. */
#pragma once
#include <sched.h>
#include <stdbool.h>

/* The kinds of a hybrid CPU, the fastest first. */
typedef enum { CORES_ALIKE, CORES_PERFORMANCE, CORES_EFFICIENCY, CORES_LOW_POWER } core_kind;

/* What cpuid says of a core. A leaf that the CPU lacks reads as 0. */
typedef struct {
    unsigned features;                   /* edx of leaf 7 */
    unsigned intel_model;                /* eax of leaf 0x1a */
    unsigned amd_topology, amd_identity; /* eax and ebx of leaf 0x80000026 */
    bool has_third_cache;                /* matters only with an intel_model */
} core_answers;

core_kind hybrid_kind(core_answers answers);

/* Of the core that runs this. */
core_kind hybrid_kind_here(void);

/* "performance", "efficiency", "low-power", or NULL. */
const char *hybrid_kind_name(core_kind kind);

/* A CPU's name stands for its performance cores, which are what LLVM models. This names the other kinds. */
const char *hybrid_core_name(const char *cpu, core_kind kind);

/* Leaves in the set only the fastest kind of core that it has. */
void hybrid_choose(cpu_set_t *cpus, core_kind (*kind_of)(size_t cpu));

/* Does that to this process. */
void hybrid_keep_to_one_kind(void);
