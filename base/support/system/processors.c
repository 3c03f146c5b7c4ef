#include "base/support/system/processors.h"
#include <glib.h>
#include <sched.h>

unsigned processors_in_quota(const char *cpu_max)
{
    char *rest;
    const guint64 quota = g_ascii_strtoull(cpu_max, &rest, 10), period = g_ascii_strtoull(rest, NULL, 10);
    return period > 0 ? (unsigned)((quota + period - 1) / period) : 0;
}

unsigned processors_usable(void)
{
    cpu_set_t allowed;
    const unsigned count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed)
                                                                               : g_get_num_processors();
    g_autofree char *limit = NULL;
    const unsigned quota =
        g_file_get_contents("/sys/fs/cgroup/cpu.max", &limit, NULL, NULL) ? processors_in_quota(limit) : 0;
    return quota > 0 ? MIN(count, quota) : count;
}
