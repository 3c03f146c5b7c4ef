#include "pisa/engine/timing/noise.h"
#include "pisa/engine/timing/loop_cache.h"
#include "pisa/engine/timing/loop_times.h"

static const double TOLERABLE_MARGIN = 0.03, TOLERABLE_UNEVENNESS = 0.1;

noise noise_new(void)
{
    g_autoptr(loop_cache) earlier = loop_cache_open();
    return (noise){VALUES_NEW(double), loop_cache_least_crowding(earlier)};
}

void noise_clear(noise *n)
{
    g_array_unref(n->crowdings);
}

static bool was_crowded(const noise *n, unsigned process)
{
    return is_more_crowded(g_array_index(n->crowdings, double, process), n->least);
}

static void drop_process(noise *n, unsigned process, const GPtrArray *lists)
{
    g_array_remove_index(n->crowdings, process);
    for (unsigned i = 0; i < lists->len; i++) {
        GArray *list = lists->pdata[i];
        if (list && list->len > 0)
            g_array_remove_index(list, process);
    }
}

void noise_drop_crowded(noise *n, unsigned enough, const GPtrArray *lists)
{
    unsigned alone = 0;
    for (unsigned process = 0; process < n->crowdings->len; process++)
        alone += !was_crowded(n, process);
    if (alone < enough)
        return;
    for (unsigned process = n->crowdings->len; process-- > 0;)
        if (was_crowded(n, process))
            drop_process(n, process, lists);
}

void noise_remember(const noise *n, const char *cc)
{
    const double usual = stats_quantile_of(n->crowdings, 0.5);
    if (is_more_crowded(n->least, usual))
        loops_time_width(cc, usual);
}

static double unevenness(const GPtrArray *contenders)
{
    g_autoptr(GPtrArray) samples = g_ptr_array_new();
    EACH (contender, c, contenders)
        if (c->samples->len > 0)
            g_ptr_array_add(samples, c->samples);
    return stats_unevenness((const GArray *const *)samples->pdata, samples->len);
}

double noise_disturbance(const noise *n, const GPtrArray *contenders)
{
    const double uneven = unevenness(contenders), crowding = stats_quiet(n->crowdings);
    if (is_more_crowded(crowding, n->least))
        return MAX(uneven, crowding / n->least - 1);
    return uneven > TOLERABLE_UNEVENNESS ? uneven : 0;
}

void noise_warn(const noise *n, const GPtrArray *contenders, double margin, GArray *warnings)
{
    if (margin > TOLERABLE_MARGIN)
        WARN(warnings, WARN_NOISY, FACT(percent, 100 * margin));

    const double uneven = unevenness(contenders), crowding = stats_quiet(n->crowdings);
    if (is_more_crowded(crowding, n->least))
        WARN(warnings, WARN_SHARED_CORE, FACT(percent, 100 * n->least / crowding));
    else if (uneven > TOLERABLE_UNEVENNESS)
        WARN(warnings, WARN_UNEVEN_NOISE, FACT(percent, 100 * uneven));
}
