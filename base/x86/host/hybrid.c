#include "base/x86/host/hybrid.h"
#include "base/support/text.h"
#include "base/x86/host/leaves.h"

/* Intel's low-power cores have the type of its efficiency cores, but lie outside the third level of cache. */
core_kind hybrid_kind(core_answers answers)
{
    enum {
        INTEL_HYBRID_BIT = 15,
        INTEL_ATOM = 0x20,
        AMD_MIXED_BIT = 30,
        AMD_PERFORMANCE = 0,
        AMD_EFFICIENCY
    };
    if (answers.features >> INTEL_HYBRID_BIT & 1 && answers.intel_model != 0) {
        if (answers.intel_model >> 24 != INTEL_ATOM)
            return CORES_PERFORMANCE;
        return answers.has_third_cache ? CORES_EFFICIENCY : CORES_LOW_POWER;
    }
    if (answers.amd_topology >> AMD_MIXED_BIT & 1) {
        const unsigned type = answers.amd_identity >> 28;
        if (type == AMD_PERFORMANCE)
            return CORES_PERFORMANCE;
        return type == AMD_EFFICIENCY ? CORES_EFFICIENCY : CORES_LOW_POWER;
    }
    return CORES_ALIKE;
}

core_kind hybrid_kind_here(void)
{
    core_answers answers = {.features = cpuid(7, 0, EDX),
                            .intel_model = cpuid(0x1a, 0, EAX),
                            .amd_topology = cpuid(0x80000026, 0, EAX),
                            .amd_identity = cpuid(0x80000026, 0, EBX)};
    answers.has_third_cache = answers.intel_model != 0 && cpu_cache_bytes(3) > 0;
    return hybrid_kind(answers);
}

const char *hybrid_kind_name(core_kind kind)
{
    static const char *const NAMES[] = {[CORES_PERFORMANCE] = "performance",
                                        [CORES_EFFICIENCY] = "efficiency",
                                        [CORES_LOW_POWER] = "low-power"};
    return NAMES[kind];
}

const char *hybrid_core_name(const char *cpu, core_kind kind)
{
    return kind > CORES_PERFORMANCE ? text_intern("%s's %s core", cpu, hybrid_kind_name(kind)) : cpu;
}

void hybrid_choose(cpu_set_t *cpus, core_kind (*kind_of)(size_t cpu))
{
    cpu_set_t by_kind[CORES_LOW_POWER + 1] = {0};
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, cpus)) {
            const core_kind kind = kind_of(cpu);
            CPU_SET(cpu, &by_kind[kind]);
        }
    for (core_kind kind = CORES_PERFORMANCE; kind <= CORES_LOW_POWER; kind++)
        if (CPU_COUNT(&by_kind[kind]) > 0) {
            *cpus = by_kind[kind];
            return;
        }
}

static core_kind visit(size_t cpu)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    return sched_setaffinity(0, sizeof one, &one) == 0 ? hybrid_kind_here() : CORES_ALIKE;
}

void hybrid_keep_to_one_kind(void)
{
    cpu_set_t cpus;
    if (hybrid_kind_here() == CORES_ALIKE || sched_getaffinity(0, sizeof cpus, &cpus) != 0)
        return;
    hybrid_choose(&cpus, visit);
    sched_setaffinity(0, sizeof cpus, &cpus);
}
