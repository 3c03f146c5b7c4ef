#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static bool same_kernel(const json_t *a, const json_t *b)
{
    return field_is(a, "kernel", field_text(b, "kernel")) && field_is(a, "file", field_text(b, "file"));
}

static void view_times(document *doc, const json_t *result)
{
    block *table = table_new(doc, "build");
    table_column(table, text_intern("ns/%s", field_text(result, "unit")), 'r');
    table_column(table, "speedup", 'l');
    const char *builds[] = {"baseline", "own_baseline", "cautious", "proxy", "estimate"};
    const bool replayed = field_is(result, "values", "replayed");
    for (size_t i = 0; i < G_N_ELEMENTS(builds); i++) {
        const bool is_estimate = g_str_equal(builds[i], "estimate");
        if (!field(field(result, "ns_per_unit"), builds[i]))
            continue;
        const bool original = g_str_equal(builds[i], "own_baseline") && field_flag(result, "own_build");
        const char *label = format_label(original ? "original" : builds[i]);
        table_row(table);
        table_cell(table, "%s%s", label,
                   replayed && build_has(result, builds[i], "projected") && !is_estimate ? ", with replay"
                                                                                         : "");
        table_text(table, format_figure(field_number(field(result, "ns_per_unit"), builds[i])));
        if (field(field(result, "speedup"), builds[i]))
            table_text(table, format_ratio(field(field(result, "speedup"), builds[i])));
    }
}

static bool runs_no_site(const json_t *result)
{
    return result_is_warned(result, "no-sites");
}

/* What follows "as fast". */
static const char *compared_with(const json_t *result)
{
    if (field_is(result, "speedup.over", "own_baseline"))
        return field_flag(result, "own_build") ? " as in the original" : " as its own code for today's CPUs";
    return result_is_warned(result, "no-baseline") ? " as with plain C in its place" : "";
}

/* "carry and mul from mqx" */
static const char *proposal_of(const json_t *result)
{
    enum { MOST_NAMED = 5 };
    g_autoptr(GPtrArray) features = field_strings(result, "features");
    const char *extensions = field_joined(result, "extensions", " and ");
    if (features->len == 0 || !*extensions)
        return *extensions ? text_intern("no feature of %s", extensions) : "the proposal";
    if (features->len > MOST_NAMED)
        return text_intern("%u features of %s", features->len, extensions);
    return text_intern("%s from %s", strings_in_words(features), extensions);
}

static void view_answer(document *doc, const json_t *result, bool with_size)
{
    const projection p = projection_from_json(field(result, "speedup"));
    const char *band = format_band(p);
    const char *name = text_intern("%s%s%s", field_text(result, "kernel"), with_size ? " at n = " : "",
                                   with_size ? format_size(field_number(result, "size")) : "");
    const bool runs_none = runs_no_site(result);
    const char *proposal = proposal_of(result);
    const char *over = compared_with(result);
    if (runs_none)
        say(doc, BLOCK_ANSWER, "%s runs no proposed instruction, so there is nothing to project.", name);
    else if (field_flag(result, "memory_bound"))
        say(doc, BLOCK_ANSWER,
            "With %s, %s would run about %.2f× as fast%s: memory is the limit, and no instruction could "
            "help. Moving its "
            "arrays alone takes %.3g ns for each %s. A smaller --size shows the gain in cache.",
            proposal, name, field_number(result, "speedup.estimate.value"), over,
            field_number(result, "stream_ns_per_unit"), field_text(result, "unit"));
    else if (!isfinite(p.estimate))
        say(doc, BLOCK_ANSWER, "With %s, %s would run %s as fast%s.", proposal, name, band, over);
    else if (!projection_has_width(p))
        say(doc, BLOCK_ANSWER,
            "With %s, %s would run about %s as fast%s (with no range: only one substitute was timed).",
            proposal, name, band, over);
    else
        say(doc, BLOCK_ANSWER, "With %s, %s would run about %.2f× as fast%s (between %.2f× and %.2f×).",
            proposal, name, p.estimate, over, p.low, p.high);
    if (field(result, "program_speedup") && !runs_none)
        say(doc, BLOCK_TEXT,
            "That is %.1f%% of today's run. If the rest stays as it is, the whole program would run %s as "
            "fast.",
            100 * field_number(result, "share_of_run"), format_speedup(field(result, "program_speedup")));
}

/* Loops can be compared only if the builds have the same ones. */
static void view_estimate(document *doc, const json_t *result)
{
    const char *builds[] = {"baseline", ports_projected_build(result)};
    size_t loops[2] = {0};
    for (size_t i = 0; i < 2; i++)
        EACH_JSON (loop, field(field(field(result, "ports.builds"), builds[i]), "loops"))
            loops[i] +=
                field_is(loop, "kind", "loop") &&
                json_equal(field(loop, "depth"), field(ports_compared_loop(result, builds[i]), "depth"));
    say(doc, BLOCK_ANSWER, "Not timed: this CPU lacks %s, so %s was only checked and modelled.",
        field_text(result, "missing"), field_text(result, "kernel"));
    view_narrower_mqx(doc, result);
    if (!field(result, "ports"))
        return;
    const char *model = ports_model_name(field(result, "ports"));
    const double ratio = field_number(ports_compared_loop(result, builds[0]), "cycles") /
                         field_number(ports_compared_loop(result, builds[1]), "cycles");
    if (loops[0] == loops[1] && isfinite(ratio))
        say(doc, BLOCK_TEXT,
            "By the model alone (%s), its deepest loop would run about %.1f× as fast. That leaves out any "
            "code of its own for today's CPUs.",
            model, ratio);
    else
        say(doc, BLOCK_TEXT,
            "The model (%s) gives no ratio, as it has no figures for the same loop both ways.", model);
    view_ports_overview(doc, result);
}

static void view_one(document *doc, const json_t *record, const json_t *result)
{
    const char *detail = text_intern("n = %s", format_size(field_number(result, "size")));
    view_heading(doc, record, field_text(result, "kernel"),
                 field_flag(result, "check.whole_program") ? field_text(result, "file") : detail);
    if (field_is(result, "status", "static")) {
        view_estimate(doc, result);
        table_fact(table_new(doc, NULL), "tested", "%s", view_check(result));
        if (doc->verbose)
            view_facts(doc, result);
    }
    if (!field(result, "speedup"))
        return;
    view_answer(doc, result, false);
    view_grounds(doc, result);
    view_sequences(doc, result);
    if (json_array_size(field(result, "profile")) > 1)
        view_profile(doc, field(result, "profile"), true);
    if (doc->verbose || doc->full)
        view_facts(doc, result);
    if (doc->verbose) {
        view_times(doc, result);
        view_ports_summary(doc, result);
    }
}

/* Of each kernel that has figures, the result at its middle size. */
static GPtrArray *middle_results(const json_t *record)
{
    GPtrArray *chosen = g_ptr_array_new();
    const json_t *results = field(record, "results");
    for (size_t first = 0, end = 0; first < json_array_size(results); first = end) {
        const json_t *start = json_array_get(results, first);
        while (end < json_array_size(results) && same_kernel(start, json_array_get(results, end)))
            end++;
        if (field(json_array_get(results, (first + end) / 2), "speedup"))
            g_ptr_array_add(chosen, json_array_get(results, (first + end) / 2));
    }
    return chosen;
}

static void view_charts(document *doc, const json_t *record)
{
    g_autoptr(GArray) bands = VALUES_NEW(band_row);
    EACH_JSON (result, field(record, "results")) {
        band_rows_add(
            bands,
            text_intern("%s, %s", field_text(result, "kernel"), format_size(field_number(result, "size"))),
            record, field(result, "speedup"));
    }
    chart_bands(doc, "Projected speedup", "speedup over the fastest code for today", bands, 1);
    g_autoptr(GPtrArray) kernels = middle_results(record);
    EACH (json_t, kernel, kernels) {
        g_autoptr(plot) p = size_plot_new(record, kernel);
        const char *headline = field_text(record, "headline");
        const char *series[][2] = {
            {headline, "projected"}, {"baseline", "today"}, {"own_baseline", "today, its own code"}};
        EACH_JSON (result, field(record, "results"))
            for (size_t i = 0; i < G_N_ELEMENTS(series) && same_kernel(kernel, result); i++)
                plot_point(p, series[i][1], field_number(result, "size"),
                           field_number(field(result, "ns_per_unit"), series[i][0]));
        const char *title = text_intern("Time against size for %s", field_text(kernel, "kernel"));
        chart_plot(doc, title, p);
    }
}

static void view_sweep_answer(document *doc, const json_t *record, const json_t *middle)
{
    g_autoptr(GPtrArray) sizes = g_ptr_array_new();
    EACH_JSON (result, field(record, "results"))
        if (same_kernel(result, middle) && field(result, "speedup"))
            g_ptr_array_add(sizes, (void *)result);
    if (sizes->len == 1 || !cache_holding(record, middle) || runs_no_site(middle)) {
        view_answer(doc, middle, sizes->len > 1);
        return;
    }
    say(doc, BLOCK_ANSWER, "With %s, %s would run %s%s.", proposal_of(middle), field_text(middle, "kernel"),
        speedups_by_cache(record, sizes),
        result_is_warned(middle, "no-baseline") && field_is(middle, "speedup.over", "baseline")
            ? ", over plain C in its place"
            : "");
}

static void view_memory_note(document *doc, const json_t *record)
{
    bool any = false;
    EACH_JSON (result, field(record, "results"))
        any |= field_flag(result, "memory_bound");
    if (any)
        say(doc, BLOCK_TEXT,
            "Where memory is the limit, the builds differ only by how their loads happen to meet the caches, "
            "so the range holds 1×.");
}

static void view_summary(document *doc, const json_t *record)
{
    view_heading(doc, record, "Projected speedups", NULL);
    g_autoptr(GPtrArray) answers = middle_results(record);
    EACH (json_t, result, answers)
        if (answers->len <= 4)
            view_sweep_answer(doc, record, result);
    block *table = speedup_table_new(doc, record, "function|>n|in|>today, ns|per",
                                     doc->verbose ? "confidence|over|values" : "confidence");
    EACH_JSON (result, field(record, "results")) {
        table_row(table);
        table_text(table, field_text(result, "kernel"));
        table_text(table, format_size(field_number(result, "size")));
        const char *cache = cache_holding(record, result);
        table_text(table, cache ? cache : "-");
        table_text(table, format_figure(field_number(field(result, "ns_per_unit"),
                                                     field_text(result, "speedup.over"))));
        table_text(table, field_text(result, "unit"));
        if (!field(result, "speedup")) {
            table_text(table,
                       field_is(result, "status", "static") ? "not timed" : field_text(result, "status"));
            continue;
        }
        if (field_flag(result, "memory_bound")) {
            table_cell(table, "%.2f×, memory-bound", field_number(result, "speedup.estimate.value"));
            table_text(table, format_band(projection_from_json(field(result, "speedup"))));
        } else {
            view_speedup_cells(table, record, field(result, "speedup"));
        }
        table_text(table, view_confidence(result));
        if (doc->verbose) {
            table_text(table, format_label(field_text(result, "speedup.over")));
            table_text(table, field_text(result, "values"));
        }
    }
    view_all_assumptions(doc, answers);
    EACH (json_t, result, answers)
        if (doc->verbose && field_is(result, "values", "replayed")) {
            say(doc, BLOCK_TEXT, "The values of %s were %s.", field_text(result, "kernel"),
                view_values(result));
        }
    if (answers->len)
        say(doc, BLOCK_TEXT,
            "All gave right results. Where confidence is low, quote only the range. For the reasons, and for "
            "what limits the code, choose one with --kernel and --size.");
}

void view_project(document *doc, const json_t *record)
{
    const json_t *results = field(record, "results");
    if (json_array_size(results) == 1)
        view_one(doc, record, json_array_get(results, 0));
    else
        view_summary(doc, record);
    EACH_JSON (result, json_array_size(results) > 1 ? results : NULL)
        if (field_is(result, "status", "static") &&
            !(result_index && same_kernel(result, json_array_get(results, result_index - 1))))
            view_estimate(doc, result);
    view_memory_note(doc, record);
    view_charts(doc, record);
    view_problems(doc, record);
    if (json_array_size(results) == 1 && field(json_array_get(results, 0), "speedup") && !doc->full &&
        !doc->verbose && !runs_no_site(json_array_get(results, 0)))
        view_next_steps(doc, json_array_get(results, 0));
    g_autoptr(GPtrArray) detailed = middle_results(record);
    EACH (json_t, result, detailed)
        if (doc->full)
            view_ports(doc, result);
}
