/* Workloads by sets of features. */
#include "base/support/text.h"
#include "reports/bar_chart.h"
#include "reports/study_table.h"
#include "reports/views/views.h"
#include <math.h>

static const char MEAN[] = "geometric mean";

static const char *in_brief(projection p)
{
    if (!isfinite(p.low))
        return "-";
    const char *range = text_intern("%.2f–%.2f", p.low, p.high);
    return !isfinite(p.estimate)     ? range
           : projection_has_width(p) ? text_intern("%.2f (%s)", p.estimate, range)
                                     : text_intern("%.2f", p.estimate);
}

static double rank_of(const json_t *column)
{
    return field(column, "estimate") ? field_number(column, "estimate")
                                     : fmax(0, field_number(column, "band.low"));
}

static const json_t *best_set(const json_t *record)
{
    const json_t *best = NULL;
    EACH_JSON (column, field(record, "summary.geomean"))
        best = rank_of(column) > rank_of(best) ? column : best;
    return best;
}

static bool has_failed(const json_t *record, const json_t *workload)
{
    EACH_JSON (result, field(record, "results"))
        if (json_equal(field(result, "workload"), field(workload, "name")) && !field(result, "speedup"))
            return true;
    return field(workload, "failure") != NULL;
}

static void view_left_out(document *doc, const GPtrArray *columns)
{
    g_autoptr(GPtrArray) said = strings_new();
    EACH (json_t, column, columns) {
        const char *names = field_joined(column, "left_out", ", ");
        g_autoptr(GPtrArray) alike = strings_new();
        EACH (json_t, other, columns)
            if (json_equal(field(other, "left_out"), field(column, "left_out")))
                strings_add(alike, study_column_name(other));
        if (*names && !strings_have(said, names))
            say(doc, BLOCK_WARNING, "The mean%s%s leaves out: %s.", alike->len < columns->len ? " for " : "",
                alike->len < columns->len ? strings_in_words(alike) : "", names);
        strings_add(said, names);
    }
}

static void view_columns(document *doc, const json_t *record, const GPtrArray *columns, const char *title)
{
    g_autoptr(GPtrArray) groups = strings_new();
    g_autoptr(GPtrArray) series = strings_new();
    g_autoptr(GArray) bars = VALUES_NEW(projection);
    block *table = table_new(doc, "workload");
    table->text = text_intern("%s, with the range in which the truth should lie:", title);
    EACH (json_t, column, columns) {
        table_column(table, study_column_name(column), 'l');
        strings_add(series, study_column_name(column));
    }
    EACH_JSON (workload, field(record, "workloads")) {
        strings_add(groups, field_text(workload, "name"));
        table_row(table);
        table_text(table, field_text(workload, "name"));
        EACH (json_t, column, columns) {
            const json_t *result = study_cell(record, workload, column);
            const projection p = projection_from_json(field(result, "speedup"));
            g_array_append_val(bars, p);
            table_text(table, result ? in_brief(p) : has_failed(record, workload) ? "failed" : "not run");
        }
    }
    strings_add(groups, MEAN);
    table_row(table);
    table_text(table, MEAN);
    EACH (json_t, column, columns) {
        g_array_append_vals(bars, (projection[]){study_mean(column)}, 1);
        table_text(table, in_brief(study_mean(column)));
    }
    view_left_out(doc, columns);
    chart_bars(doc, title, groups, series, bars);
}

/* With NULL, the sets of features. */
static GPtrArray *columns_of(const json_t *record, const char *swept)
{
    GPtrArray *columns = g_ptr_array_new();
    EACH_JSON (column, field(record, swept ? "summary.sweeps" : "summary.geomean"))
        if (!swept || field_is(column, "sweep.instruction", swept))
            g_ptr_array_add(columns, column);
    return columns;
}

static void view_sweeps(document *doc, const json_t *record)
{
    EACH_JSON (first, field(record, "summary.sweeps")) {
        if (field_integer(first, "sweep.design") > 0)
            continue;
        const char *mnemonic = field_text(first, "sweep.instruction");
        g_autoptr(GPtrArray) columns = columns_of(record, mnemonic);
        view_columns(doc, record, columns,
                     text_intern("Speedup with all features, by the design of %s", mnemonic));
    }
}

static void view_gains(document *doc, const json_t *record)
{
    if (json_array_size(field(record, "summary.gains")) < 2)
        return;
    block *table = table_new(doc, "feature|added to|gives");
    table->text = "What each feature adds to the mean:";
    EACH_JSON (gain, field(record, "summary.gains")) {
        const char *over = field_joined(gain, "over", " + ");
        table_fact(table, field_text(gain, "feature"), "%s", *over ? over : "today's code");
        table_text(table, in_brief(study_mean(gain)));
    }
}

static const char *percent(double share)
{
    return isfinite(share) ? text_intern("%.0f%%", 100 * share) : "-";
}

static void view_functions(document *doc, const json_t *record, const json_t *column)
{
    enum { ON_A_TERMINAL = 2, ON_A_PAGE = 8 };
    block *table = NULL;
    EACH_JSON (workload, field(record, "workloads"))
        EACH_JSON (cost, field(study_cell(record, workload, column), "profile")) {
            if (cost_index >= (doc->full ? ON_A_PAGE : ON_A_TERMINAL) ||
                !(field_number(cost, "share") >= 0.02))
                break;
            table = table ? table : table_new(doc, "workload|function|>before|>after");
            table->text =
                text_intern("Shares of today's time, before and after %s:", study_column_name(column));
            table_fact(table, cost_index == 0 ? field_text(workload, "name") : "", "%s",
                       *field_text(cost, "function") ? field_text(cost, "function")
                                                     : "(libraries and the system)");
            table_text(table, percent(field_number(cost, "share")));
            table_text(table, percent(field_number(cost, "projected_share")));
        }
}

static void view_hosts(document *doc, const json_t *record)
{
    g_autoptr(GPtrArray) cpus = strings_new();
    EACH_JSON (workload, field(record, "workloads"))
        if (!field(workload, "failure"))
            strings_add_once(cpus, field_text(workload, "cpu"));
    if (cpus->len > 1)
        say(doc, BLOCK_WARNING, "The workloads ran on different CPUs: %s.", strings_in_words(cpus));
}

void view_study(document *doc, const json_t *record)
{
    const json_t *best = best_set(record), *first_run = json_array_get(field(record, "runs"), 0);
    const size_t count = json_array_size(field(record, "workloads"));
    view_heading(doc, first_run ? first_run : record,
                 text_intern("Study of %zu workload%s", count, count == 1 ? "" : "s"), NULL);
    if (best)
        say(doc, BLOCK_ANSWER, "With %s, they would run %s as fast, as a geometric mean of %zu.",
            study_column_name(best), format_projection(study_mean(best)),
            count - json_array_size(field(best, "left_out")));
    g_autoptr(GPtrArray) sets = columns_of(record, NULL);
    view_columns(doc, record, sets, "Speedup by set of features");
    view_gains(doc, record);
    view_sweeps(doc, record);
    if (best)
        view_functions(doc, record, best);
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    EACH_JSON (result, field(record, "results"))
        if (!field(result, "sweep"))
            g_ptr_array_add(cells, result);
    view_all_assumptions(doc, cells);
    view_hosts(doc, record);
    EACH_JSON (workload, field(record, "workloads"))
        if (field(workload, "failure"))
            say(doc, BLOCK_FAILURE, "%s failed: %s", field_text(workload, "name"),
                field_text(workload, "failure"));
    view_problems(doc, record);
}
