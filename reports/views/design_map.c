/* Speedup over an instruction's latency and throughput. */
#include "reports/heat_map.h"
#include "reports/views/views.h"
#include "base/support/text.h"

enum { COLUMNS_IN_A_TABLE = 4 };

/* The study's results go in rows of one throughput. */
typedef struct {
    GPtrArray *results;
    unsigned throughputs, latencies;
} grid;

static const json_t *result_at(const grid *g, unsigned throughput, unsigned latency)
{
    return g->results->pdata[throughput * g->latencies + latency];
}

static const char *describe_design(const json_t *chosen)
{
    const json_t *design = field(chosen, "design");
    const char *latency =
        field(design, "latency") ? text_intern("latency %g and ", field_number(design, "latency")) : "";
    return text_intern("%sthroughput %.3g%s, at %s", latency, field_number(design, "throughput"),
                       field_flag(design, "extrapolated") ? " (extrapolated)" : "",
                       format_speedup(field(chosen, "speedup")));
}

static void view_answer(document *doc, const json_t *map, const char *names)
{
    if (field(map, "cheapest"))
        say(doc, BLOCK_ANSWER, "The cheapest %s with 90%% of the gain has %s.", names,
            describe_design(field(map, "cheapest")));
    else
        say(doc, BLOCK_ANSWER, "No design of %s on this map gains anything that can be measured.", names);
    if (!json_equal(field(map, "best"), field(map, "cheapest")))
        say(doc, BLOCK_TEXT, "The best has %s.", describe_design(field(map, "best")));
}

static const char *describe_crossing(const json_t *point)
{
    if (field_is(point, "found", "never ahead"))
        return "never ahead";
    if (!field(point, "cycles"))
        return "ahead";
    return text_intern(field_is(point, "found", "beyond") ? "still ahead at %g" : "at latency %.1f",
                       field_number(point, "cycles"));
}

static void view_columns(document *doc, const json_t *map, const grid *g, unsigned first)
{
    const unsigned end = MIN(first + COLUMNS_IN_A_TABLE, g->throughputs);
    block *table = table_new(doc, ">latency");
    for (unsigned i = first; i < end; i++)
        table_column(table,
                     text_intern("throughput %.3g", field_number(result_at(g, i, 0), "design.throughput")),
                     'l');
    for (unsigned latency = 0; latency < g->latencies; latency++) {
        table_row(table);
        const json_t *design = field(result_at(g, 0, latency), "design");
        table_cell(table, field(design, "latency") ? "%g" : "-", field_number(design, "latency"));
        for (unsigned i = first; i < end; i++) {
            const json_t *result = result_at(g, i, latency);
            table_cell(table, "%s(%.2f–%.2f)%s",
                       field(result, "speedup.estimate")
                           ? text_intern("%.2f ", field_number(result, "speedup.estimate.value"))
                           : "",
                       field_number(result, "speedup.band.low"), field_number(result, "speedup.band.high"),
                       field_flag(result, "design.extrapolated") ? "*" : "");
        }
    }
    table_row(table);
    table_cell(table, "breaks even");
    for (unsigned i = first; i < end; i++)
        table_text(table, describe_crossing(json_array_get(field(map, "break_even"), i)));
    if (first == 0)
        table->text =
            "Speedup, with its band. Throughput is the cycles between independent uses. A star marks "
            "a design that this CPU cannot imitate exactly, so that its figure is extrapolated.";
}

static void view_heat(document *doc, const json_t *study, const grid *g, const char *names)
{
    g_autoptr(GArray) xs = VALUES_NEW(double);
    g_autoptr(GArray) ys = VALUES_NEW(double);
    g_autoptr(GArray) speedups = VALUES_NEW(double);
    heat_map map = {"throughput, in cycles between uses", "latency", xs, ys, speedups, -1,
                    "the cheapest with 90% of the gain"};
    for (unsigned i = 0; i < g->throughputs; i++)
        g_array_append_val(xs, (double){field_number(result_at(g, i, 0), "design.throughput")});
    for (unsigned latency = 0; latency < g->latencies; latency++) {
        g_array_append_val(ys, (double){field_number(result_at(g, 0, latency), "design.latency")});
        for (unsigned i = 0; i < g->throughputs; i++) {
            const json_t *result = result_at(g, i, latency);
            if (json_equal(field(result, "design"), field(study, "map.cheapest.design")))
                map.framed = (int)speedups->len;
            g_array_append_val(speedups, (double){field_number(result, "speedup.estimate.value")});
        }
    }
    const char *title =
        text_intern("Design map: speedup of %s over the hardware of %s", field_text(study, "kernel"), names);
    chart_heat_map(doc, title, &map);
}

/* Of the instructions that the map leaves as they are described. */
static void view_fixed(document *doc, const json_t *map, const json_t *result)
{
    g_autoptr(GPtrArray) varied = field_strings(map, "instructions");
    block *facts = table_new(doc, NULL);
    unsigned shown = 0;
    EACH_JSON (taken, field(result, "assumptions"))
        if (!strings_have(varied, field_text(taken, "mnemonic")))
            view_assumption(facts, taken, shown++ == 0);
    table_fact(facts, "values", "%s", view_values(result));
}

void view_design_map(document *doc, const json_t *record, const json_t *study)
{
    const json_t *map = field(study, "map");
    g_autoptr(GPtrArray) results = g_ptr_array_new();
    EACH_JSON (result, field(record, "results"))
        if (json_equal(field(result, "study"), field(study, "number")))
            g_ptr_array_add(results, result);
    const unsigned throughputs = (unsigned)json_array_size(field(map, "break_even"));
    if (throughputs == 0 || results->len < throughputs)
        return;
    const grid g = {results, throughputs, results->len / throughputs};
    const char *names = field_joined(map, "instructions", " and ");
    view_answer(doc, map, names);
    view_heat(doc, study, &g, names);
    for (unsigned first = 0; first < throughputs; first += COLUMNS_IN_A_TABLE)
        view_columns(doc, map, &g, first);
    view_fixed(doc, map, results->pdata[0]);
}
