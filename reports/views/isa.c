#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static void add_cycles(block *table, const json_t *form, const char *key)
{
    const double value = field_number(form, key);
    table_text(table, isfinite(value) ? text_intern("%.2f", value) : "-");
}

static const char *baseline_verdict(const json_t *result)
{
    if (field_is(result, "status", "wrong-result"))
        return "WRONG";
    if (!field(result, "check"))
        return "not checked";
    return field_flag(result, "has_baseline") ? "equals the emulation" : "none";
}

static void add_asked(block *table, const json_t *result)
{
    const json_t *asked = field(result, "hardware");
    if (!asked)
        return;
    table_fact(table, field_text(result, "mnemonic"), "asked");
    add_cycles(table, asked, "latency");
    table_text(table, "");
    add_cycles(table, asked, "throughput");
    table_text(table, "");
    table_text(table, view_hardware(asked));
}

static void view_extension(document *doc, const json_t *record, const char *extension)
{
    view_heading(doc, record, extension, NULL);
    block *list = table_new(doc, "mnemonic|feature|intrinsic|baseline");
    block *table = table_new(doc, "mnemonic|form|>latency|>model|>throughput|>model|assembly");
    const char *model = field(record, "model") ? ports_model_name(field(record, "model")) : "none";
    table->text = text_intern("Cycles for one use, measured here and by the model (%s).", model);
    EACH_JSON (result, field(record, "results")) {
        if (!field_is(result, "extension", extension))
            continue;
        table_fact(list, field_text(result, "mnemonic"), "%s%s", field_text(result, "feature"),
                   field_flag(result, "optional") ? " (optional)" : "");
        table_text(list, field_text(result, "kernel"));
        table_text(list, baseline_verdict(result));
        const char *name;
        json_t *form;
        add_asked(table, result);
        json_object_foreach (field(result, "forms"), name, form) {
            if (!g_str_equal(name, "whole") && field_flag(form, "built") &&
                field_is(result, "forms.whole.assembly", field_text(form, "assembly")))
                continue;
            table_fact(table, field_text(result, "mnemonic"), "%s",
                       g_str_equal(name, "whole") ? "built" : name);
            add_cycles(table, form, "latency");
            add_cycles(table, form, "model_latency");
            add_cycles(table, form, "throughput");
            add_cycles(table, form, "model_throughput");
            table_text(table, field_text(form, "assembly"));
        }
    }
}

void view_isa(document *doc, const json_t *record)
{
    const char *previous = "";
    EACH_JSON (result, field(record, "results")) {
        if (!field_is(result, "extension", previous))
            view_extension(doc, record, field_text(result, "extension"));
        previous = field_text(result, "extension");
    }
    view_problems(doc, record);
}
