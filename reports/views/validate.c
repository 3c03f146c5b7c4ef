#include "reports/views/views.h"
#include "base/support/stats.h"
#include <math.h>

static char *format_error(const json_t *error)
{
    const estimate e = estimate_from_json(error);
    return g_strdup_printf("%+.1f ± %.1f", e.value, fmax(e.high - e.value, e.value - e.low));
}

static void view_pairs(document *doc, const json_t *record)
{
    view_heading(doc, record, "Ground-truth pairs", NULL);
    const bool halves = field(json_array_get(field(record, "pairs"), 0), "half");
    block *table = table_new(doc, halves ? "target|header|unit|half|real|proxy|cautious"
                                         : "target|header|real|proxy|cautious");
    EACH_JSON (pair, field(record, "pairs")) {
        table_fact(table, field_text(pair, "target"), "%s.h", field_text(pair, "extension"));
        if (halves) {
            table_cell(table, "%s", field_text(pair, "unit"));
            table_cell(table, "%s", field_text(pair, "half"));
        }
        table_cell(table, "%s", field_text(pair, "real"));
        table_cell(table, "%s", field_text(pair, "proxy"));
        table_cell(table, "%s%s%s", field_text(pair, "cautious"),
                   field(pair, "missing") ? "; skipped, needs " : "", field_text(pair, "missing"));
    }
}

/* A hold rate means little without the width that bought it. */
static void view_hold_rate(document *doc, const char *opening, const json_t *group)
{
    const json_int_t cases = field_integer(group, "cases");
    if (cases > 0)
        say(doc, BLOCK_ANSWER,
            "%s band held the real time in %lld of %lld case%s, with a median width of %.1f points.", opening,
            field_integer(group, "inside_band"), cases, cases > 1 ? "s" : "",
            field_number(group, "median_band_width"));
}

static void view_replayed(document *doc, const char *opening, const json_t *group)
{
    view_hold_rate(doc, opening, group);
    if (field_integer(group, "cases") > 0)
        say(doc, BLOCK_TEXT, "The estimate's error there has a median size of %.1f%%.",
            field_number(group, "median_error"));
}

static void add_half(block *table, const char *name, const json_t *half)
{
    static const char *const GIVEN[][2] = {{"hardware", "the hardware"},
                                           {"similar", "a similar instruction"}};
    for (size_t i = 0; i < G_N_ELEMENTS(GIVEN) && field_integer(half, "hardware.cases") > 0; i++) {
        const json_t *errors = field(half, GIVEN[i][0]);
        table_fact(table, name, "%s", GIVEN[i][1]);
        table_cell(table, "%lld", field_integer(half, "instructions"));
        table_cell(table, "%.2f", field_number(errors, "mean_error"));
        table_cell(table, "%.2f", field_number(errors, "median_error"));
        table_cell(table, "%lld of %lld", field_integer(errors, "inside_band"),
                   field_integer(errors, "cases"));
        table_cell(table, "%.1f", field_number(errors, "mean_band_width"));
    }
}

static void view_halves(document *doc, const json_t *summary)
{
    say(doc, BLOCK_ANSWER,
        "The estimate's error has a mean size of %.2f%%. The band held the real time in %lld of %lld case%s, "
        "with a mean width of %.1f points.",
        field_number(summary, "mean_error"), field_integer(summary, "inside_band"),
        field_integer(summary, "cases"), field_integer(summary, "cases") > 1 ? "s" : "",
        field_number(summary, "mean_band_width"));
    say(doc, BLOCK_TEXT, "The median error is %.2f%%, and the worst is %+.1f%%, for %s.",
        field_number(summary, "median_error"), field_number(summary, "worst_error"),
        field_text(summary, "worst_case"));
    const json_t *developed = field(summary, "halves.developed"),
                 *kept_back = field(summary, "halves.kept_back");
    if (field_integer(developed, "hardware.cases") + field_integer(kept_back, "hardware.cases") == 0)
        return;
    block *table = table_new(doc, "half|given|>pairs|>mean, %|>median, %|>held|>mean width");
    table->text =
        g_strdup("The method was developed on one half of the bundled pairs. Mirror images count once.");
    add_half(table, "kept back", kept_back);
    add_half(table, "developed", developed);
}

static void view_summary(document *doc, const json_t *summary)
{
    if (field_integer(summary, "cases") == 0)
        return;
    if (field(summary, "halves")) {
        view_halves(doc, summary);
        return;
    }
    if (field(summary, "groups")) {
        view_hold_rate(doc, "Where there is a cautious form, the", field(summary, "groups.cautious_form"));
        view_hold_rate(doc, "Where a near twin stands in alone, the", field(summary, "groups.near_twin"));
        view_replayed(doc, "Where values are replayed, the", field(summary, "groups.replayed"));
    } else {
        view_hold_rate(doc, "The", summary);
    }
    const char *whose = field(summary, "groups.replayed") ? "estimate" : "proxy";
    say(doc, BLOCK_TEXT,
        "The %s's error has a mean size of %.2f%% and a median of %.2f%%; the worst is %+.1f%%, for %s.",
        whose, field_number(summary, "mean_error"), field_number(summary, "median_error"),
        field_number(summary, "worst_error"), field_text(summary, "worst_case"));
}

static void view_errors(document *doc, const json_t *results, bool estimates)
{
    block *table =
        table_new(doc, estimates ? "target|workload|>share|>estimate, %|>band, %|>noise|band|values"
                                 : "target|workload|>share|>proxy, %|>cautious, %|>noise|band");
    table->text = g_strdup("Error is (real − projected) / real, so positive is too hopeful. Share is of the "
                           "instructions that run; noise is the real build against itself.");
    EACH_JSON (result, results) {
        if (!field(result, "error_percent"))
            continue;
        table_fact(table, field_text(result, "target"), "%s", field_text(result, "kernel"));
        table_cell(table, "%.0f%%", 100 * field_number(result, "share"));
        const json_t *errors = field(result, "error_percent");
        table_take(table, format_error(field(errors, estimates ? "estimate" : "proxy")));
        if (estimates)
            table_cell(table, "%+.1f to %+.1f", field_number(errors, "band.low"),
                       field_number(errors, "band.high"));
        else
            table_take(table, format_error(field(errors, "cautious")));
        table_cell(table, "%+.1f", field_number(result, "noise_percent.value"));
        table_cell(table, "%s", field_flag(result, "inside_band") ? "held" : "missed");
        if (estimates)
            table_cell(table, "%s", field_text(result, "values"));
    }
}

/* Each case with the pair's hardware, and with only its hand-written forms. */
static void view_both_errors(document *doc, const json_t *results)
{
    block *table = table_new(doc, "target|workload|>share|>estimate, %|>band, %|band|>similar, %");
    table->text = g_strdup(
        "Error is (real − projected) / real, so positive is too hopeful. Share is of the instructions "
        "that run. Similar is the estimate from the proxy alone. A star marks replayed values.");
    EACH_JSON (result, results) {
        const json_t *errors = field(result, "error_percent");
        if (!errors)
            continue;
        table_fact(table, field_text(result, "target"), "%s%s", field_text(result, "kernel"),
                   field_is(result, "values", "replayed") ? "*" : "");
        table_cell(table, "%.0f%%", 100 * field_number(result, "share"));
        table_take(table, format_error(field(errors, "estimate")));
        table_cell(table, "%+.0f to %+.0f", field_number(errors, "band.low"),
                   field_number(errors, "band.high"));
        table_cell(table, "%s", field_flag(result, "inside_band") ? "held" : "missed");
        table_cell(table, "%+.1f", field_number(result, "similar.estimate.value"));
    }
}

static void view_speedups(document *doc, const json_t *results)
{
    block *table = NULL;
    EACH_JSON (result, results)
        if (field(result, "speedup.real")) {
            table = table ? table : table_new(doc, "target|workload|projected speedup|real speedup");
            table_fact(table, field_text(result, "target"), "%s", field_text(result, "kernel"));
            table_take(table, format_speedup(field(result, "speedup")));
            table_take(table, format_ratio(field(result, "speedup.real")));
        }
}

static void view_paper_errors(document *doc, const json_t *results)
{
    block *table = NULL;
    EACH_JSON (result, results)
        if (field(result, "paper") && field(result, "error_percent")) {
            table = table ? table
                          : table_new(doc, "on the NTT|form|>here, %|>the paper's Intel|>the paper's AMD");
            table_fact(table, field_text(result, "target"), "%s", field_text(result, "paper.form"));
            table_take(table,
                       format_error(field(field(result, "error_percent"), field_text(result, "paper.form"))));
            table_cell(table, "%+.2f", field_number(result, "paper.intel"));
            table_cell(table, "%+.2f", field_number(result, "paper.amd"));
        }
}

static void view_charts(document *doc, const json_t *results)
{
    g_autoptr(GArray) bands = band_rows_new();
    g_autoptr(plot) p = plot_new("real time, ns a unit", "projected time, ns a unit");
    p->log_x = p->log_y = p->diagonal = true;
    EACH_JSON (result, results) {
        band_rows_add(bands, format_result_name(result), field(result, "error_percent"));
        const char *hopeful = field(result, "values") ? "estimate" : "proxy";
        plot_point(p, hopeful, field_number(result, "ns_per_unit.real"),
                   field_number(field(result, "ns_per_unit"), hopeful));
        plot_point(p, "cautious", field_number(result, "ns_per_unit.real"),
                   field_number(result, "ns_per_unit.cautious"));
    }
    chart_plot(doc, "Projected against real time: on the dotted line they are equal", p);
    chart_bands(doc, "Errors: the band holds the truth where it crosses zero",
                "error in percent; positive is too hopeful", bands, 0);
}

void view_validate(document *doc, const json_t *record)
{
    if (field(record, "pairs")) {
        view_pairs(doc, record);
        return;
    }
    const json_t *results = field(record, "results");
    view_heading(doc, record, "Projected against real", NULL);
    view_summary(doc, field(record, "summary"));
    if (field_integer(record, "summary.cases") > 0 && field(record, "summary.halves"))
        view_both_errors(doc, results);
    else if (field_integer(record, "summary.cases") > 0)
        view_errors(doc, results, format_has_estimates(record));
    view_charts(doc, results);
    view_paper_errors(doc, results);
    view_speedups(doc, results);
    view_problems(doc, record);
}
