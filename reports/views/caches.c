/* A size sweep, told by the cache that holds the arrays. */
#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static const char *const LEVELS[] = {"L1", "L2", "L3", "RAM"};

const char *cache_holding(const json_t *record, const json_t *result)
{
    const json_t *caches = field(record, "host.cache_bytes");
    const double bytes = field_number(result, "array_bytes");
    if (!(bytes > 0 && field_number(caches, LEVELS[0]) > 0))
        return NULL;
    size_t level = 0;
    while (level + 1 < G_N_ELEMENTS(LEVELS) && !(bytes <= field_number(caches, LEVELS[level])))
        level++;
    return LEVELS[level];
}

typedef struct {
    double least, most;
    unsigned sizes, memory_bound;
} level_summary;

static level_summary summarise(const json_t *record, const GPtrArray *results, const char *level)
{
    level_summary all = {HUGE_VAL, 0};
    EACH (json_t, result, results) {
        if (!field(result, "speedup") || cache_holding(record, result) != level)
            continue;
        const projection p = projection_from_json(field(result, "speedup"));
        all.least = fmin(all.least, isfinite(p.estimate) ? p.estimate : p.low);
        all.most = fmax(all.most, isfinite(p.estimate) ? p.estimate : p.high);
        all.sizes++;
        all.memory_bound += field_flag(result, "memory_bound");
    }
    return all;
}

const char *speedups_by_cache(const json_t *record, const GPtrArray *results)
{
    g_autoptr(GPtrArray) figures = strings_new();
    g_autoptr(GPtrArray) bound = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(LEVELS); i++) {
        const level_summary all = summarise(record, results, LEVELS[i]);
        const char *least = text_intern("%.2f×", all.least), *most = text_intern("%.2f×", all.most);
        if (all.sizes > 0)
            strings_addf(figures, "%s%s%s%s in %s", least, least == most ? "" : " to ",
                         least == most ? "" : most, figures->len ? "" : " as fast with its arrays",
                         LEVELS[i]);
        if (all.sizes > 0 && all.sizes == all.memory_bound)
            strings_add(bound, LEVELS[i]);
    }
    if (bound->len == 0)
        return text_keep(strings_in_words(figures));
    return text_intern("%s. In %s, memory is the limit, and no instruction could help",
                       strings_in_words(figures), strings_in_words(bound));
}
