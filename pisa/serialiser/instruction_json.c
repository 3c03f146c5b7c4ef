#include "pisa/results/instruction_result.h"
#include "pisa/serialiser/serialise.h"
#include "pisa/serialiser/values.h"
#include <math.h>

static json_t *form_json(const form_figures *figures)
{
    static const char *const MEASURED[SHAPES] = {"latency", "throughput", "same_outputs"};
    static const char *const MODELLED[SHAPES] = {"model_latency", "model_throughput", "model_same_outputs"};
    json_t *object = json_object();
    set_text(object, "assembly", figures->assembly);
    set_field(object, "built", json_boolean(figures->built));
    for (probe_shape shape = 0; shape < SHAPES; shape++) {
        if (!isnan(figures->measured[shape]))
            set_number(object, MEASURED[shape], figures->measured[shape]);
        if (!isnan(figures->modelled[shape]))
            set_number(object, MODELLED[shape], figures->modelled[shape]);
    }
    return object;
}

static void add_instruction(json_t *object, const instruction_result *facts)
{
    set_text(object, "extension", facts->extension);
    set_text(object, "mnemonic", facts->mnemonic);
    set_text(object, "feature", facts->feature);
    set_field(object, "optional", json_boolean(facts->optional));
    set_field(object, "has_baseline", json_boolean(facts->has_baseline));
    if (facts->asked.unit)
        set_field(object, "hardware", hardware_json(&facts->asked));
    json_t *forms = set_field(object, "forms", json_object());
    for (unsigned i = 0; i < facts->form_count; i++)
        set_field(forms, facts->forms[i].name, form_json(&facts->forms[i]));
}

stored_record *serialise_instructions(const outcome *found, const GArray *instructions)
{
    stored_record *record = serialise(found);
    EACH_VALUE (instruction_result, each, instructions)
        add_instruction(entry_of(record, found, each->result), each);
    return record;
}
