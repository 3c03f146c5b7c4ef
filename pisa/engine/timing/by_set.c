#include "pisa/engine/timing/by_set.h"
#include "base/support/stats.h"

static void clear_process(void *entry)
{
    g_array_unref(*(GArray **)entry);
}

GArray *by_set_new(void)
{
    GArray *processes = VALUES_NEW(GArray *);
    g_array_set_clear_func(processes, clear_process);
    return processes;
}

/* The total of the sets' quiet times, over the quiet one of the processes' totals. */
static double share_without_noise(const GArray *processes, unsigned subject, unsigned subjects, unsigned sets)
{
    g_autoptr(GArray) times = VALUES_NEW(double);
    g_autoptr(GArray) totals = VALUES_NEW(double);
    g_array_set_size(times, processes->len);
    g_array_set_size(totals, processes->len);
    double total = 0;
    for (unsigned set = 0; set < sets; set++) {
        for (unsigned i = 0; i < processes->len; i++) {
            const GArray *process = g_array_index(processes, GArray *, i);
            const double time = g_array_index(process, double, process->len / subjects * subject + set);
            g_array_index(times, double, i) = time;
            g_array_index(totals, double, i) += time;
        }
        total += stats_quiet(times);
    }
    return total / stats_quiet(totals);
}

void by_set_remove_noise(const GArray *processes, const GPtrArray *samples)
{
    unsigned sets = G_MAXUINT; /* that every process had the time to prepare */
    for (unsigned i = 0; i < processes->len; i++)
        sets = MIN(sets, g_array_index(processes, GArray *, i)->len / samples->len);
    for (unsigned subject = 0; sets > 0 && subject < samples->len; subject++) {
        const double share = share_without_noise(processes, subject, samples->len, sets);
        EACH_VALUE (double, sample, (GArray *)samples->pdata[subject])
            *sample *= share;
    }
}
