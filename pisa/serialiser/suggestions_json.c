#include "pisa/serialiser/serialise.h"
#include "pisa/serialiser/values.h"
#include "reports/record.h"

static json_t *today_json(const suggestion_report *report)
{
    const result *r = report->today;
    json_t *object = json_object();
    set_text(object, "kernel", r->kernel);
    set_text(object, "file", r->file);
    set_number(object, "instructions", report->instructions);
    set_number(object, "memory_moves", report->memory_moves);
    set_number(object, "branches", report->branches);
    set_number(object, "cycles", result_time(r, ENTRANT_BASELINE) * r->ghz * (double)r->units);
    set_field(object, "profile", costs_json(r->costs));
    return object;
}

stored_record *serialise_suggestions(const outcome *found, const suggestion_report *report)
{
    stored_record *record = serialise(found);
    if (!report->today)
        return record;
    set_field(record->json, "today", today_json(report));
    set_text_if_any(record->json, "suggested", report->description);
    for (unsigned i = 0; i < report->suggestions->len; i++) {
        const suggestion *each = &g_array_index(report->suggestions, suggestion, i);
        json_t *object = json_array_get(field(record->json, "results"), i);
        set_text(object, "formula", each->formula);
        set_text(object, "replaces", each->replaces);
        set_text(object, "exists", each->exists);
        set_number(object, "saved_instructions", each->saved);
    }
    return record;
}
