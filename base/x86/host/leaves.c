#include "base/x86/host/leaves.h"
#include <cpuid.h>
#include <glib.h>
#include <unistd.h>

unsigned cpuid(unsigned leaf, unsigned subleaf, unsigned reg)
{
    unsigned r[4] = {0};
    return __get_cpuid_count(leaf, subleaf, &r[EAX], &r[EBX], &r[ECX], &r[EDX]) ? r[reg] : 0;
}

/* The C library adds up the third level of all of an AMD package, of which a core reaches only its own. */
long cpu_cache_bytes(unsigned level)
{
    enum { INTEL_LEAF = 4, DATA = 1, MOST_CACHES = 8 };
    const unsigned leaf = cpuid(INTEL_LEAF, 0, EAX) ? INTEL_LEAF : 0x8000001d;
    for (unsigned i = 0; i < MOST_CACHES; i++) {
        const unsigned kind = cpuid(leaf, i, EAX), shape = cpuid(leaf, i, EBX);
        if (kind & DATA && (kind >> 5 & 7) == level) /* ways, partitions, line size and sets, each less one */
            return ((shape >> 22) + 1L) * ((shape >> 12 & 0x3ff) + 1) * ((shape & 0xfff) + 1) *
                   (cpuid(leaf, i, ECX) + 1L);
    }
    if (cpuid(leaf, 0, EAX)) /* it lists its caches, and has none at that level */
        return 0;
    const int names[] = {_SC_LEVEL1_DCACHE_SIZE, _SC_LEVEL2_CACHE_SIZE, _SC_LEVEL3_CACHE_SIZE};
    return MAX(0, sysconf(names[level - 1]));
}
