#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static const char *format_error(const json_t *error)
{
    const estimate e = estimate_from_json(error);
    return text_intern("%+.1f ± %.1f", e.value, format_margin(e));
}

static void view_pairs(document *doc, const json_t *record)
{
    view_heading(doc, record, "Ground-truth pairs", NULL);
    block *table = table_new(doc, "target|header|unit|half|real|proxy|cautious");
    EACH_JSON (pair, field(record, "pairs")) {
        table_fact(table, field_text(pair, "target"), "%s.h", field_text(pair, "extension"));
        table_text(table, field_text(pair, "unit"));
        table_text(table, field_text(pair, "half"));
        table_text(table, field_text(pair, "real"));
        table_text(table, field_text(pair, "proxy"));
        table_cell(table, "%s%s%s", field_text(pair, "cautious"),
                   field(pair, "missing") ? "; skipped, needs " : "", field_text(pair, "missing"));
    }
}

static void add_errors(block *table, const json_t *errors)
{
    table_cell(table, "%.2f", field_number(errors, "mean_error"));
    table_cell(table, "%.2f", field_number(errors, "median_error"));
    table_cell(table, "%lld of %lld", field_integer(errors, "inside_band"), field_integer(errors, "cases"));
    table_cell(table, "%.1f", field_number(errors, "mean_band_width"));
}

static void add_half(block *table, const char *name, const json_t *half, size_t rows)
{
    static const char *const GIVEN[][2] = {{"hardware", "the hardware"},
                                           {"similar", "a similar instruction"}};
    for (size_t i = 0; i < rows && field_integer(half, "hardware.cases") > 0; i++) {
        const json_t *errors = field(half, GIVEN[i][0]);
        table_fact(table, name, "%s", GIVEN[i][1]);
        table_cell(table, "%lld", field_integer(half, "instructions"));
        add_errors(table, errors);
    }
}

static void view_methods(document *doc, const json_t *methods)
{
    static const char *const NAMES[] = {"matched", "padded", "replayed", "unfair"};
    block *table = methods ? table_new(doc, "stand-in|>mean, %|>median, %|>held|>mean width") : NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++)
        if (field_integer(field(methods, NAMES[i]), "cases") > 0) {
            table_row(table);
            table_text(table, NAMES[i]);
            add_errors(table, field(methods, NAMES[i]));
        }
}

/* A hold rate means little without the width that bought it. */
static void view_summary(document *doc, const json_t *record)
{
    const json_t *summary = field(record, "summary");
    say(doc, BLOCK_ANSWER,
        "The %s's error has a mean size of %.2f%%. The band held the real time in %lld of %lld case%s, "
        "with a mean width of %.1f points.",
        field_text(record, "headline"), field_number(summary, "mean_error"),
        field_integer(summary, "inside_band"), field_integer(summary, "cases"),
        field_integer(summary, "cases") > 1 ? "s" : "", field_number(summary, "mean_band_width"));
    say(doc, BLOCK_TEXT,
        "The median error is %.2f%%, and the worst is %+.1f%%, for %s. The median width is %.1f.",
        field_number(summary, "median_error"), field_number(summary, "worst_error"),
        field_text(summary, "worst_case"), field_number(summary, "median_band_width"));
    view_methods(doc, field(summary, "methods"));
    const json_t *developed = field(summary, "halves.developed"),
                 *kept_back = field(summary, "halves.kept_back"), *later = field(summary, "halves.new");
    if (field_integer(developed, "hardware.cases") + field_integer(kept_back, "hardware.cases") +
            field_integer(later, "hardware.cases") ==
        0)
        return;
    block *table = table_new(doc, "half|given|>pairs|>mean, %|>median, %|>held|>mean width");
    table->text = "The method was developed on one half of the bundled pairs, and the new ones were written "
                  "after it was fixed. Mirror images count once.";
    add_half(table, "new", later, 1); /* they have no proxies */
    add_half(table, "kept back", kept_back, 2);
    add_half(table, "developed", developed, 2);
}

static const char *band_end(const json_t *errors, const char *end)
{
    const double value = field_number(field(errors, "band"), end),
                 margin = field_number(errors, text_intern("band.%s_margin", end));
    return isfinite(margin) ? text_intern("%+.1f ± %.1f", value, margin) : text_intern("%+.0f", value);
}

/* Each case with the pair's hardware, and with only its hand-written forms. */
static void view_errors(document *doc, const json_t *record)
{
    const char *headline = field_text(record, "headline");
    block *table = table_new(
        doc, text_intern("target|workload|>share|>%s, %%|>band, %%|band|>similar|>noise", headline));
    table->text =
        "Error is (real − projected) / real, so positive is too hopeful. Share is of the instructions "
        "that run. Similar is the estimate from the proxy alone, and noise the real build against itself. A "
        "star marks replayed values, and a dagger a case that a projection would refuse as unfair. One "
        "without an estimate counts with its band's worse end.";
    EACH_JSON (result, field(record, "results")) {
        const json_t *errors = field(result, "error_percent");
        if (!errors)
            continue;
        table_fact(table, field_text(result, "target"), "%s%s%s%s", field_text(result, "kernel"),
                   field_flag(result, "repadded") ? ", padded" : "",
                   field_is(result, "values", "replayed") ? "*" : "", field(result, "unfair") ? "†" : "");
        table_cell(table, "%.0f%%", 100 * field_number(result, "share"));
        table_text(table, field_flag(result, "only_bounds") ? "none" : format_error(field(errors, headline)));
        table_cell(table, "%s to %s", band_end(errors, "low"), band_end(errors, "high"));
        table_text(table, field_flag(result, "inside_band") ? "held" : "missed");
        table_cell(table, field(result, "similar") ? "%+.1f" : "-",
                   field_number(result, "similar.estimate.value"));
        table_cell(table, "%+.1f", field_number(result, "noise_percent.value"));
    }
}

static void view_speedups(document *doc, const json_t *results)
{
    block *table = NULL;
    EACH_JSON (result, results)
        if (field(result, "speedup.real") && !field_flag(result, "repadded")) {
            table = table ? table : table_new(doc, "target|workload|projected speedup|real speedup");
            table_fact(table, field_text(result, "target"), "%s", field_text(result, "kernel"));
            table_text(table, format_speedup(field(result, "speedup")));
            table_text(table, format_ratio(field(result, "speedup.real")));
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
            table_text(table,
                       format_error(field(field(result, "error_percent"), field_text(result, "paper.form"))));
            table_cell(table, "%+.2f", field_number(result, "paper.intel"));
            table_cell(table, "%+.2f", field_number(result, "paper.amd"));
        }
}

static void view_charts(document *doc, const json_t *record)
{
    const char *headline = field_text(record, "headline");
    g_autoptr(GArray) bands = VALUES_NEW(band_row);
    g_autoptr(plot) p = plot_new("real time, ns a unit", "projected time, ns a unit");
    p->log_x = p->log_y = p->diagonal = true;
    EACH_JSON (result, field(record, "results")) {
        band_rows_add(bands, format_result_name(result), record, field(result, "error_percent"));
        plot_point(p, headline, field_number(result, "ns_per_unit.real"),
                   field_number(field(result, "ns_per_unit"), headline));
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
    if (field_integer(record, "summary.cases") > 0) {
        view_summary(doc, record);
        view_errors(doc, record);
    }
    view_charts(doc, record);
    view_paper_errors(doc, results);
    view_speedups(doc, results);
    view_problems(doc, record);
}
