#include "pisa/serialiser/values.h"
#include <math.h>

enum { MOST_FUNCTIONS = 100 };

static json_t *add_line(json_t *object, const char *key, const char *mnemonic, const char *function,
                        const char *line, double runs)
{
    json_t *entry = append_to(object, key, json_object());
    set_text(entry, "mnemonic", mnemonic);
    set_text(entry, "function", function);
    set_text(entry, "source_line", line);
    set_number(entry, "runs", runs);
    return entry;
}

static void add_matches(json_t *object, const result *r)
{
    set_field(object, "matches", json_array());
    set_field(object, "near_misses", json_array());
    EACH_VALUE (matched_line, each, r->matches)
        set_integer(add_line(object, "matches", each->mnemonic, each->function, each->line, each->runs),
                    "sites", each->sites);
    EACH_VALUE (missed_line, each, r->misses)
        set_text(add_line(object, "near_misses", each->mnemonic, each->function, each->line, each->runs),
                 "reason", each->reason);
}

json_t *costs_json(const GArray *costs)
{
    json_t *array = json_array();
    for (unsigned i = 0; i < MIN(costs->len, MOST_FUNCTIONS); i++) {
        const function_cost *cost = &g_array_index(costs, function_cost, i);
        json_t *entry = json_object();
        set_text(entry, "function", cost->name);
        set_number(entry, "share", cost->share);
        set_number(entry, "instructions", cost->instructions);
        set_number(entry, "projected_share", cost->projected_share);
        set_number(entry, "projected_instructions", cost->projected_instructions);
        json_array_append_new(array, entry);
    }
    return array;
}

void result_json_add_found_code(json_t *object, const result *r)
{
    if (r->matches)
        add_matches(object, r);
    if (r->costs)
        set_field(object, "profile", costs_json(r->costs));
}
