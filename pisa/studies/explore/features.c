#include "pisa/studies/explore/questions.h"
#include "pisa/studies/explore/variants.h"
#include "pisa/toolchain/make.h"
#include "proxies/catalog.h"
#include "base/support/text.h"
#include <math.h>

enum { MAX_EXHAUSTIVE_FEATURES = 6, MAX_FEATURES = 63 };

/* A bit for each of the usable features. */
typedef uint64_t feature_set;

static feature_set only(unsigned feature)
{
    return (feature_set)1 << feature;
}

static feature_set all_of(unsigned count)
{
    return only(count) - 1;
}

static GPtrArray *names_in(const GPtrArray *features, feature_set set)
{
    GPtrArray *names = strings_new();
    for (unsigned i = 0; i < features->len; i++)
        if (set & only(i))
            strings_add(names, features->pdata[i]);
    return names;
}

static build *add_proxy(const build_set *set, const GPtrArray *features)
{
    const projected_order order = build_set_order(set, features);
    return projected_add_proxy(set->list, &order);
}

/* Those of --features; or else those that leave a site in the file, alone or with all the others. */
static GPtrArray *usable_features(const build_set *set, GError **error)
{
    const program *p = set->baseline->program;
    if (p->tools->options->features)
        return g_ptr_array_ref(p->features);
    g_autoptr(GPtrArray) all = catalog_features(p->extensions, true);
    g_autoptr(GPtrArray) probes = g_ptr_array_new();
    g_ptr_array_add(probes, add_proxy(set, all));
    EACH (char, feature, all) {
        g_autoptr(GPtrArray) alone = strings_split(feature, ",");
        g_ptr_array_add(probes, add_proxy(set, alone));
    }
    if (!builds_make(set->list, error))
        return NULL;
    GPtrArray *usable = strings_new();
    EACH (build, probe, probes)
        EACH (site, each, probe->timed->sites) {
            const instruction *proposed = catalog_find_intrinsic(p->extensions, each->intrinsic);
            if (proposed)
                strings_add_once(usable, proposed->feature);
        }
    strings_sort(usable);
    return usable;
}

static void add_set(GArray *sets, feature_set set)
{
    g_array_append_val(sets, set);
}

/* Smaller sets come first, so that a larger one with the same code is timed as the smaller. */
static GArray *sets_to_try(unsigned count)
{
    GArray *sets = VALUES_NEW(feature_set);
    if (count <= MAX_EXHAUSTIVE_FEATURES) {
        for (unsigned size = 0; size <= count; size++)
            for (feature_set set = 0; set <= all_of(count); set++)
                if ((unsigned)__builtin_popcountll(set) == size)
                    add_set(sets, set);
        return sets;
    }
    add_set(sets, 0);
    for (unsigned i = 0; i < count; i++)
        add_set(sets, only(i));
    for (unsigned i = 0; i < count; i++)
        add_set(sets, all_of(count) - only(i));
    add_set(sets, all_of(count));
    return sets;
}

static const result *result_of(const GPtrArray *variants, const GArray *sets, feature_set set)
{
    unsigned i = 0;
    while (g_array_index(sets, feature_set, i) != set)
        i++;
    return ((variant *)variants->pdata[i])->result;
}

/* How many times as fast `with` is as `without`, at each end of the band. */
static band gain(const result *with, const result *without)
{
    if (!with->speedup.band.known || !without->speedup.band.known)
        return (band){.known = false};
    return band_between(result_projected(without), result_projected(with));
}

/* Or 0, if it has none. */
static double estimate_of(const result *r)
{
    return r->speedup.band.best.value;
}

static bool gains_enough(const band *some, const band *none, const band *full)
{
    const double most = full->best.value - none->best.value;
    return some->known && some->best.value - none->best.value >= fmin(most, ENOUGH_OF_THE_GAIN * most);
}

/* Of the smallest sets that gain enough, the best. NULL if all features together gain nothing. */
static const result *smallest_good_set(const GPtrArray *variants, const result *none, const result *full)
{
    const band whole_gain = gain(full, none);
    if (!whole_gain.known || whole_gain.best.low <= 1)
        return NULL;
    const result *best = NULL;
    EACH (variant, v, variants) {
        const result *r = v->result;
        if (best && r->features->len > best->features->len)
            break;
        if (gains_enough(&r->speedup.band, &none->speedup.band, &full->speedup.band) &&
            (!best || estimate_of(r) > estimate_of(best)))
            best = r;
    }
    return best;
}

static study analyse(const GPtrArray *variants, const GArray *sets, const GPtrArray *features)
{
    const feature_set all = all_of(features->len);
    const result *none = result_of(variants, sets, 0), *full = result_of(variants, sets, all);
    study found = {
        .gains = VALUES_NEW(feature_gain),
        .partial = features->len > MAX_EXHAUSTIVE_FEATURES,
        .full = full,
        .smallest = smallest_good_set(variants, none, full),
    };
    for (unsigned i = 0; i < features->len; i++) {
        const feature_gain entry = {text_keep(features->pdata[i]),
                                    gain(result_of(variants, sets, only(i)), none),
                                    gain(full, result_of(variants, sets, all - only(i)))};
        g_array_append_val(found.gains, entry);
    }
    return found;
}

static int fastest_first(const void *a, const void *b)
{
    const double x = estimate_of((*(variant *const *)a)->result),
                 y = estimate_of((*(variant *const *)b)->result);
    return (x < y) - (x > y);
}

bool features_explore(session *s, trial *t, const build_set *set, study *found, GError **error)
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
    EACH_VALUE (feature_set, chosen, sets) {
        GPtrArray *names = names_in(features, *chosen);
        const projected_order order = build_set_order(set, names);
        result *r = variant_add(variants, t, projected_add(set->list, &order))->result;
        g_ptr_array_unref(r->features);
        r->features = names;
    }
    if (!builds_make(set->list, error) || !variants_run(t, set, variants, error))
        return false;
    *found = analyse(variants, sets, features);
    g_ptr_array_sort(variants, fastest_first);
    *found = variants_conclude(s->outcome, *found, t, variants);
    return true;
}
