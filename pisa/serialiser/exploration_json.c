#include "pisa/results/exploration.h"
#include "base/support/text.h"
#include "pisa/serialiser/serialise.h"
#include "pisa/serialiser/values.h"

static json_t *design_json(const variant_result *facts)
{
    json_t *object = json_object();
    set_number(object, "latency", facts->latency);
    set_number(object, "throughput", facts->throughput);
    set_field(object, "extrapolated", json_boolean(facts->extrapolated));
    return object;
}

static void add_variant(json_t *object, const variant_result *v, unsigned number)
{
    set_integer(object, "study", number);
    if (v->same_code_as)
        set_field(object, "same_code_as", new_strings(v->same_code_as->features));
    if (v->on_map)
        set_field(object, "design", design_json(v));
    if (!v->slowed)
        return;
    static const char *const KINDS[] = {
        [SLOWED_NOT] = "none", [SLOWED_LATENCY] = "latency", [SLOWED_ISSUE] = "issue"};
    json_t *slower = set_field(object, "slower", json_object());
    set_text(slower, "kind", KINDS[v->kind]);
    set_integer(slower, "steps", v->steps);
    set_text(slower, "label",
             text_intern("%s +%u %s", v->slowed, v->steps,
                         KINDS[v->kind == SLOWED_NOT ? SLOWED_LATENCY : v->kind]));
    set_number(slower, "latency", v->added_latency);
    set_number(slower, "issue", v->added_issue);
}

static json_t *break_even_json(break_even point)
{
    static const char *const KINDS[] = {
        [NEVER_AHEAD] = "never ahead", [BREAKS_EVEN] = "between", [STILL_AHEAD] = "beyond"};
    json_t *object = json_object();
    set_text(object, "found", KINDS[point.kind]);
    if (point.kind != NEVER_AHEAD)
        set_number(object, "cycles", point.cycles);
    return object;
}

static json_t *break_even_band_json(const break_even_band *points)
{
    json_t *object = json_object();
    set_field(object, "proxy", break_even_json(points->proxy));
    set_field(object, "cautious", break_even_json(points->cautious));
    return object;
}

static void add_gains(json_t *object, const study *s)
{
    set_field(object, "partial", json_boolean(s->partial));
    set_field(object, "full", speedup_json(&s->full->speedup));
    EACH_VALUE (feature_gain, gain, s->gains) {
        json_t *entry = append_to(object, "gains", json_object());
        set_text(entry, "feature", gain->feature);
        set_field(entry, "alone", band_json(&gain->alone));
        set_field(entry, "last", band_json(&gain->last));
    }
    if (s->smallest) {
        json_t *smallest = set_field(object, "smallest", json_object());
        set_field(smallest, "features", new_strings(s->smallest->features));
        set_field(smallest, "speedup", speedup_json(&s->smallest->speedup));
    }
}

static json_t *chosen_design_json(const study *s, const result *r)
{
    json_t *object = json_object();
    EACH_VALUE (variant_result, v, s->variants)
        if (v->result == r)
            set_field(object, "design", design_json(v));
    set_field(object, "speedup", speedup_json(&r->speedup));
    return object;
}

static json_t *map_json(const study *s)
{
    json_t *object = json_object();
    set_field(object, "instructions", new_strings(s->mapped));
    set_field(object, "best", chosen_design_json(s, s->full));
    set_field(object, "cheapest", s->smallest ? chosen_design_json(s, s->smallest) : NULL);
    EACH_VALUE (map_row, row, s->map_rows)
        set_number(append_to(object, "break_even", break_even_json(row->latency)), "throughput",
                   row->throughput);
    return object;
}

static json_t *study_json(const study *s, unsigned number)
{
    json_t *object = json_object();
    set_integer(object, "number", number);
    set_text(object, "kernel", s->kernel);
    set_integer(object, "size", (json_int_t)s->size);
    set_text(object, "over", baseline_name(s->over));
    if (s->gains)
        add_gains(object, s);
    if (s->mapped)
        set_field(object, "map", map_json(s));
    if (s->slowed) {
        set_text(object, "slower", s->slowed);
        json_t *points = set_field(object, "break_even", json_object());
        set_field(points, "latency", break_even_band_json(&s->by_latency));
        set_field(points, "issue", break_even_band_json(&s->by_issue));
    }
    return object;
}

stored_record *serialise_studies(const outcome *found, const GArray *studies)
{
    stored_record *record = serialise(found);
    unsigned number = 0;
    EACH_VALUE (study, each, studies) {
        append_to(record->json, "studies", study_json(each, ++number));
        EACH_VALUE (variant_result, v, each->variants)
            add_variant(entry_of(record, found, v->result), v, number);
    }
    return record;
}
