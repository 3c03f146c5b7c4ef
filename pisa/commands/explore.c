#include "pisa/commands/commands.h"
#include "pisa/slower.h"
#include "pisa/variants.h"
#include "proxies/catalog.h"
#include "support/stats.h"
#include "support/text.h"
#include <math.h>

enum { MAX_EXHAUSTIVE_FEATURES = 6, MAX_FEATURES = 63 };
static const double ENOUGH_OF_THE_GAIN = 0.9;

/* A set is a bit for each of `features`. */
static GPtrArray *names_in(const GPtrArray *features, uint64_t set)
{
    GPtrArray *names = strings_new();
    for (unsigned i = 0; i < features->len; i++)
        if (set >> i & 1)
            strings_add(names, features->pdata[i]);
    return names;
}

/* Those of --features; or else those that leave a site in the file, alone or with all the others. */
static GPtrArray *usable_features(const build_set *set, GError **error)
{
    const program *p = set->baseline->program;
    if (p->session->options->features)
        return g_ptr_array_ref(p->features);
    g_autoptr(GPtrArray) all = catalog_features(p->extensions, true);
    g_autoptr(GPtrArray) probes = g_ptr_array_new();
    g_ptr_array_add(probes, build_set_projected(set, "proxy", all));
    EACH (char, feature, all) {
        g_autoptr(GPtrArray) alone = strings_split(feature, ",");
        g_ptr_array_add(probes, build_set_projected(set, "proxy", alone));
    }
    if (!builds_make(set->list, error))
        return NULL;
    GPtrArray *usable = strings_new();
    EACH (build, probe, probes)
        EACH (char, intrinsic, probe->map.intrinsics)
            if (catalog_find_intrinsic(p->extensions, intrinsic))
                strings_add_once(usable, catalog_find_intrinsic(p->extensions, intrinsic)->feature);
    strings_sort(usable);
    return usable;
}

/* Smaller sets come first, so that a larger one with the same code is timed as the smaller. */
static GArray *sets_to_try(unsigned features)
{
    GArray *sets = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    const uint64_t all = ((uint64_t)1 << features) - 1;
    for (unsigned size = 0; size <= features && features <= MAX_EXHAUSTIVE_FEATURES; size++)
        for (uint64_t set = 0; set <= all; set++)
            if ((unsigned)__builtin_popcountll(set) == size)
                g_array_append_val(sets, set);
    for (unsigned i = 0; i < 2 * features + 2 && features > MAX_EXHAUSTIVE_FEATURES; i++) {
        const uint64_t one = (uint64_t)1 << (i + features - 1) % features;
        const uint64_t set = i == 0 ? 0 : i <= features ? one : i <= 2 * features ? all - one : all;
        g_array_append_val(sets, set);
    }
    return sets;
}

static const json_t *result_of(const GPtrArray *variants, const GArray *sets, uint64_t set)
{
    unsigned i = 0;
    while (g_array_index(sets, uint64_t, i) != set)
        i++;
    return ((variant *)variants->pdata[i])->result;
}

/* How many times as fast `with` is as `without`, at each end of the band. */
static json_t *gain(const json_t *with, const json_t *without)
{
    if (!get(with, "speedup") || !get(without, "speedup"))
        return NULL;
    return json_pack(
        "{soso}", "proxy",
        estimate_to_json(stats_ratio(get(without, "samples.proxy"), get(with, "samples.proxy"))), "cautious",
        estimate_to_json(stats_ratio(get(without, "samples.cautious"), get(with, "samples.cautious"))));
}

static double middle(const json_t *result)
{
    const double mean =
        sqrt(get_number(result, "speedup.proxy.value") * get_number(result, "speedup.cautious.value"));
    return isnan(mean) ? 0 : mean;
}

static bool gains_enough(const json_t *result, const json_t *none, const json_t *full)
{
    const char *ends[] = {"speedup.proxy.value", "speedup.cautious.value"};
    for (int i = 0; i < 2; i++) {
        const double base = get_number(none, ends[i]), most = get_number(full, ends[i]) - base;
        if (!(get_number(result, ends[i]) - base >= fmin(most, ENOUGH_OF_THE_GAIN * most)))
            return false;
    }
    return true;
}

static int compare_speedups(const void *a, const void *b)
{
    const double x = middle((*(variant *const *)a)->result), y = middle((*(variant *const *)b)->result);
    return (x < y) - (x > y);
}

static json_t *analyse(const GPtrArray *variants, const GArray *sets, const GPtrArray *features)
{
    const uint64_t all = ((uint64_t)1 << features->len) - 1;
    const json_t *none = result_of(variants, sets, 0), *full = result_of(variants, sets, all),
                 *smallest = NULL;
    json_t *found = json_pack("{sbsO}", "partial", features->len > MAX_EXHAUSTIVE_FEATURES, "full",
                              json_object_get(full, "speedup"));
    for (unsigned i = 0; i < features->len; i++) {
        json_t *entry = push(found, "gains", json_object());
        put_text(entry, "feature", features->pdata[i]);
        put(entry, "alone", gain(result_of(variants, sets, (uint64_t)1 << i), none));
        put(entry, "last", gain(full, result_of(variants, sets, all - ((uint64_t)1 << i))));
    }
    g_autoptr(json_t) whole = gain(full, none);
    EACH (variant, v, variants)
        if (get_number(whole, "proxy.low") > 1 && gains_enough(v->result, none, full) &&
            (!smallest ||
             (json_array_size(get(v->result, "features")) == json_array_size(get(smallest, "features")) &&
              middle(v->result) > middle(smallest))))
            smallest = v->result;
    if (smallest)
        put(found, "smallest",
            json_pack("{sOsO}", "features", get(smallest, "features"), "speedup", get(smallest, "speedup")));
    return found;
}

static bool explore_features(trial *t, const build_set *set, GError **error)
{
    g_autoptr(GPtrArray) features = usable_features(set, error);
    if (!features)
        return false;
    if (features->len == 0 || features->len > MAX_FEATURES)
        return FAIL(error, STATUS_INPUT,
                    "%s: it uses %u features. Call some proposed instructions, or choose up to %d "
                    "with --features.",
                    set->baseline->program->path, features->len, MAX_FEATURES);
    g_autoptr(GArray) sets = sets_to_try(features->len);
    g_autoptr(GPtrArray) variants = variant_list_new();
    for (unsigned i = 0; i < sets->len; i++) {
        g_autoptr(GPtrArray) names = names_in(features, g_array_index(sets, uint64_t, i));
        build *proxy = build_set_projected(set, "proxy", names);
        put(variant_add(variants, t, proxy, build_set_projected(set, "cautious", names))->result, "features",
            new_strings(names));
    }
    if (!builds_make(set->list, error) || !variants_run(t, set, variants, error))
        return false;
    json_t *found = analyse(variants, sets, features);
    g_ptr_array_sort(variants, compare_speedups);
    json_object_update_new(variants_record(t, variants), found);
    return true;
}

static bool explore(trial *t, const build_set *set, GError **error)
{
    g_autoptr(GPtrArray) baselines = projection_baselines(t, set);
    if (!projection_can_time(set, error) || !trial_check(t, baselines, error))
        return false;
    return !trial_alive(t) ||
           (t->session->options->slower ? slower_explore : explore_features)(t, set, error);
}

bool command_explore(session *s, GError **error)
{
    return projection_each(s, explore, error);
}
