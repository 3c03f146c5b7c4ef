#include "pisa/variants.h"

static void variant_free(variant *v)
{
    json_decref(v->result);
    g_free(v->fingerprint);
    g_free(v);
}

GPtrArray *variant_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)variant_free);
}

variant *variant_add(GPtrArray *variants, const trial *t, build *proxy, build *cautious)
{
    variant *v = g_new(variant, 1);
    *v = (variant){proxy, cautious, json_deep_copy(t->result)};
    g_ptr_array_add(variants, v);
    return v;
}

static bool audit_variant(const trial *t, const GPtrArray *variants, variant *v, GError **error)
{
    trial own = *t;
    own.result = v->result;
    g_autoptr(GPtrArray) builds = g_ptr_array_new();
    g_ptr_array_add(builds, v->proxy);
    g_ptr_array_add(builds, v->cautious);
    if (!trial_audit(&own, builds, error))
        return false;
    json_t *sites = trial_sites(&own, v->proxy, NULL, NULL);
    if (json_object_size(sites))
        g_ptr_array_unref(projection_note_sites(&own, v->proxy, v->result));
    put(v->result, "sites", sites);
    if (!trial_alive(&own))
        return true;

    /* Only after the audit is it known which functions run through pointers. */
    g_autofree char *proxy = trial_fingerprint(t, v->proxy), *cautious = trial_fingerprint(t, v->cautious);
    v->fingerprint = g_strconcat(proxy, cautious, NULL);
    EACH (variant, earlier, variants)
        if (!v->timed_as && g_strcmp0(earlier->fingerprint, v->fingerprint) == 0)
            v->timed_as = earlier;
    if (v->timed_as && v->timed_as != v)
        put(v->result, "same_code_as", json_incref(get(v->timed_as->result, "features")));
    return true;
}

static char *label_of(const GPtrArray *variants, const variant *v, const char *form)
{
    unsigned index = 0;
    g_ptr_array_find((GPtrArray *)variants, v->timed_as, &index);
    return g_strdup_printf("%s %u", form, index);
}

static void take_samples(const trial *t, const GPtrArray *variants, variant *v)
{
    const char *names[] = {"baseline", "own_baseline", "proxy", "cautious"};
    json_t *samples = put(v->result, "samples", json_object());
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *label = i < 2 ? g_strdup(names[i]) : label_of(variants, v, names[i]);
        if (!get(get(t->result, "samples"), label))
            continue;
        json_object_set(samples, names[i], get(get(t->result, "samples"), label));
        json_object_set(get(v->result, "ns_per_unit"), names[i], get(get(t->result, "ns_per_unit"), label));
    }
    put_number(v->result, "ghz", get_number(t->result, "ghz"));
    put(v->result, "speedup", projection_speedup(v->result, "proxy", "cautious"));
}

bool variants_run(trial *t, const build_set *set, const GPtrArray *variants, GError **error)
{
    g_autoptr(GPtrArray) contenders = projection_baselines(t, set);
    EACH (variant, v, variants) {
        if (!audit_variant(t, variants, v, error))
            return false;
        for (int i = 0; i < 2 && v->timed_as == v && text_is(v->result, "status", "ok"); i++) {
            const build *b = i ? v->cautious : v->proxy;
            g_autofree char *label = label_of(variants, v, b->mode);
            contenders_add(contenders, label, b, "run");
        }
    }
    if (!trial_time(t, contenders, error))
        return false;
    EACH (variant, v, variants) {
        if (!text_is(v->result, "status", "ok"))
            continue;
        put(v->result, "status", json_incref(get(t->result, "status")));
        if (trial_alive(t))
            take_samples(t, variants, v);
        else
            put(v->result, "message", json_incref(get(t->result, "message")));
        EACH_JSON (warning, get(t->result, "warnings"))
            put_warning(v->result, get_text(warning, "code"), "%s", get_text(warning, "message"));
    }
    return true;
}

json_t *variants_record(const trial *t, const GPtrArray *variants)
{
    json_t *record = t->session->record, *results = get(record, "results");
    json_t *study = push(record, "studies", json_object());
    const json_int_t number = (json_int_t)json_array_size(get(record, "studies"));
    put_integer(study, "number", number);
    put_text(study, "kernel", t->kernel);
    put_integer(study, "size", (json_int_t)t->size);
    put_text(study, "over", result_best_baseline(t->result));
    json_array_remove(results, json_array_size(results) - 1); /* the trial's own */
    EACH (variant, v, variants)
        put_integer(push(record, "results", json_incref(v->result)), "study", number);
    return study;
}
