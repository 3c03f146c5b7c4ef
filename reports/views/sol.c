#include "reports/chart.h"
#include "base/support/text.h"
#include "reports/views/views.h"

static void view_comparisons(document *doc, const json_t *record)
{
    block *table = NULL;
    EACH_JSON (result, field(record, "results"))
        EACH_JSON (other, field(result, "against")) {
            const char *build;
            json_t *ratio;
            table =
                table ? table : table_new(doc, "kernel|>n|build|against|>its ns a unit|>bound is as fast");
            json_object_foreach (field(other, "ratio"), build, ratio) {
                table_row(table);
                table_text(table, field_text(result, "kernel"));
                table_text(table, format_size(field_number(result, "size")));
                table_text(table, format_label(build));
                table_text(table, field_text(other, "name"));
                table_text(table, format_figure(field_number(other, "ns_per_unit")));
                table_cell(table, "%.2f×", json_number_value(ratio));
            }
        }
}

void view_sol(document *doc, const json_t *record)
{
    view_heading(doc, record, "Speed of light", NULL);
    say(doc, BLOCK_ANSWER, "An upper bound for %.0f cores at %.2f GHz and %.0f%% efficiency%s%s.",
        field_number(record, "sol.cores"), field_number(record, "sol.ghz"),
        100 * field_number(record, "sol.efficiency"), field(record, "sol.preset") ? ": " : "",
        field_text(record, "sol.preset"));
    say(doc, BLOCK_TEXT,
        "Every core must have independent work and never wait for memory. The bandwidth is what "
        "reading and writing the kernel's arrays once would need at that speed; tables come on top.");
    block *table = table_new(doc, "kernel|>n|build|>measured ns|>bound, ns|per|>GB/s");
    g_autoptr(plot) p = plot_new("n", "ns a unit, at best");
    p->sizes = p->log_y = true;
    EACH_JSON (result, field(record, "results")) {
        const char *build;
        json_t *bound;
        json_object_foreach (field(result, "sol_ns_per_unit"), build, bound) {
            if (!json_is_number(bound) || !build_has(result, build, "scales"))
                continue;
            const char *label = format_label(build);
            const char *series = text_intern("%s %s", field_text(result, "kernel"), label);
            table_row(table);
            table_text(table, format_result_name(result));
            table_text(table, format_size(field_number(result, "size")));
            table_cell(table, "%s%s", label,
                       build_has(result, build, "projected") && !field(result, "rows") ? " (projected)" : "");
            table_text(table, format_figure(
                                  json_number_value(json_object_get(field(result, "ns_per_unit"), build))));
            table_text(table, format_figure(json_number_value(bound)));
            table_text(table, field_text(result, "unit"));
            table_text(table, format_figure(field_number(field(result, "sol_gigabytes_per_second"), build)));
            plot_point(p, series, field_number(result, "size"), json_number_value(bound));
        }
        EACH_JSON (other, field_is(result, "kernel",
                                   field_text(json_array_get(field(record, "results"), 0), "kernel"))
                              ? field(result, "against")
                              : NULL)
            plot_point(p, field_text(other, "name"), field_number(result, "size"),
                       field_number(other, "ns_per_unit"));
    }
    chart_plot(doc, "Upper bounds against size", p);
    view_comparisons(doc, record);
    view_problems(doc, record);
}
