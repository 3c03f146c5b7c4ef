#include "mca/model/answer.h"
#include "base/support/json.h"
#include "base/support/text.h"

/* A unit of a resource has its number as a raw byte after the dot. */
static GPtrArray *resource_names(const json_t *answer)
{
    GPtrArray *names = strings_new();
    EACH_JSON (resource, field(answer, "TargetInfo.Resources")) {
        const char *text = json_is_string(resource) ? json_string_value(resource) : "";
        const size_t length = json_string_length(resource);
        if (length > 2 && text[length - 2] == '.' && text[length - 1] < '0')
            strings_addf(names, "%.*s%d", (int)length - 1, text, text[length - 1]);
        else
            strings_add(names, text);
    }
    return names;
}

static void figures_free(region_figures *figures)
{
    g_array_unref(figures->lines);
    g_array_unref(figures->uses);
    g_array_unref(figures->timeline);
    g_free(figures);
}

static region_figures *read_region(const json_t *region, unsigned resources)
{
    const double iterations = field_number(region, "SummaryView.Iterations");
    region_figures *figures = g_new(region_figures, 1);
    *figures = (region_figures){
        .cycles = field_number(region, "SummaryView.TotalCycles") / iterations,
        .uops = field_number(region, "SummaryView.TotaluOps") / iterations,
        .dispatch_width = field_number(region, "SummaryView.DispatchWidth"),
        .lines = VALUES_NEW(line_figures),
        .uses = VALUES_NEW(resource_use),
        .timeline = VALUES_NEW(timeline_entry),
    };
    EACH_JSON (entry, field(region, "InstructionInfoView.InstructionList")) {
        const line_figures line = {field_number(entry, "NumMicroOpcodes"), field_number(entry, "Latency")};
        g_array_append_val(figures->lines, line);
    }
    EACH_JSON (entry, field(region, "ResourcePressureView.ResourcePressureInfo")) {
        const resource_use use = {(unsigned)field_integer(entry, "InstructionIndex"),
                                  (unsigned)field_integer(entry, "ResourceIndex"),
                                  field_number(entry, "ResourceUsage")};
        if (use.line <= figures->lines->len && use.resource < resources)
            g_array_append_val(figures->uses, use);
    }
    EACH_JSON (entry, field(region, "TimelineView.TimelineInfo")) {
        const timeline_entry stages = {
            field_integer(entry, "CycleDispatched"), field_integer(entry, "CycleIssued"),
            field_integer(entry, "CycleExecuted"), field_integer(entry, "CycleRetired")};
        g_array_append_val(figures->timeline, stages);
    }
    return figures;
}

mca_answer *mca_answer_parse(const GString *output)
{
    g_autoptr(json_t) whole = json_loadb(output->str, output->len, JSON_ALLOW_NUL, NULL);
    mca_answer *answer = g_new(mca_answer, 1);
    *answer = (mca_answer){resource_names(whole), LIST_NEW(figures_free)};
    EACH_JSON (region, field(whole, "CodeRegions"))
        g_ptr_array_add(answer->regions, read_region(region, answer->resources->len));
    return answer;
}

void mca_answer_free(mca_answer *answer)
{
    g_ptr_array_unref(answer->resources);
    g_ptr_array_unref(answer->regions);
    g_free(answer);
}
