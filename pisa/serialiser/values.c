#include "pisa/serialiser/values.h"

json_t *estimate_json(estimate e)
{
    return json_pack("{sososo}", "value", new_number(e.value), "low", new_number(e.low), "high",
                     new_number(e.high));
}

json_t *range_json(double low, double high)
{
    return json_pack("{soso}", "low", new_number(low), "high", new_number(high));
}

json_t *band_json(const band *ends)
{
    if (!ends->known)
        return NULL;
    json_t *object = json_object();
    set_field(object, "proxy", estimate_json(ends->proxy));
    set_field(object, "cautious", estimate_json(ends->cautious));
    if (!ends->only_bounds)
        set_field(object, "estimate", estimate_json(ends->best));
    set_field(object, "band", range_json(ends->low, ends->high));
    return object;
}

const char *baseline_name(entrant which)
{
    return entrant_name(which == ENTRANT_OTHER_BASELINE ? ENTRANT_BASELINE : which);
}

json_t *speedup_json(const speedup *s)
{
    if (!s->band.known)
        return NULL;
    json_t *object = json_object();
    set_text(object, "over", baseline_name(s->over));
    json_object_update_new(object, band_json(&s->band));
    if (s->has_real)
        set_field(object, "real", estimate_json(s->real));
    return object;
}

json_t *hardware_json(const assumption *taken)
{
    json_t *object = json_object();
    set_text(object, "unit", taken->unit);
    set_number(object, "latency", taken->longest_latency);
    set_number(object, "shortest_latency", taken->shortest_latency);
    set_number(object, "throughput", taken->throughput);
    set_integer(object, "uops", taken->uops);
    set_field(object, "extrapolated", json_boolean(taken->extrapolated));
    set_text(object, "parts", taken->modelled ? "modelled" : "measured");
    return object;
}

json_t *assumption_json(const assumption *taken)
{
    json_t *object = json_object();
    set_text(object, "mnemonic", taken->mnemonic);
    set_text(object, "stand_in", taken->assembly);
    if (taken->unit)
        set_field(object, "hardware", hardware_json(taken));
    else
        set_field(object, "glued", json_boolean(taken->glued));
    return object;
}

void set_text_if_any(json_t *object, const char *key, const char *text)
{
    if (text)
        set_text(object, key, text);
}

json_t *entry_of(const struct stored_record *record, const outcome *found, const result *r)
{
    unsigned index = 0;
    g_ptr_array_find(found->results, r, &index);
    return json_array_get(field(record->json, "results"), index);
}
