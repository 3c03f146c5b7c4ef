#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

static double time_of(const json_t *result, const json_t *entry)
{
    return json_number_value(json_object_get(field(result, "ns_per_unit"), field_text(entry, "label")));
}

const json_t *bench_row_named(const json_t *result, const char *label)
{
    EACH_JSON (entry, field(result, "rows"))
        if (field_is(entry, "label", label))
            return entry;
    return NULL;
}

json_t *bench_estimate_over(const json_t *result, const char *projected, const char *real)
{
    const json_t *entry = bench_row_named(result, text_intern("%s projected estimate", projected));
    const double unit = field_number(bench_row_named(result, real), "ratio.value");
    if (!entry || !(unit > 0))
        return NULL;
    return speedup_new(field_number(entry, "ratio.value") / unit, field_number(entry, "band.low") / unit,
                       field_number(entry, "band.high") / unit);
}

/* An estimate has a row of its own. The hand-written forms share one, as a range from cautious to proxy. */
static char *format_cell(const json_t *result, const char *label, bool ratio)
{
    const json_t *entry = bench_row_named(result, label);
    if (!entry)
        return g_strdup("");
    g_autofree char *first =
        format_figure(ratio ? field_number(entry, "ratio.value") : time_of(result, entry));
    if (!field_flag(entry, "projected") || field_is(entry, "form", "estimate"))
        return g_steal_pointer(&first);
    g_autofree char *other = g_strdup_printf("%s %s projected proxy", field_text(entry, "backend"),
                                             field_text(entry, "algorithm"));
    const json_t *proxy = bench_row_named(result, other);
    g_autofree char *second =
        format_figure(ratio ? field_number(proxy, "ratio.value") : time_of(result, proxy));
    return g_strdup_printf("%s–%s", ratio ? first : second, ratio ? second : first);
}

static const char *kind_of_row(const json_t *result, const json_t *entry)
{
    if (!field_flag(entry, "projected"))
        return "";
    if (field_is(entry, "form", "estimate"))
        return " (estimate)";
    return bench_row_named(result, "mqx paper projected estimate") ? " (proxies)" : " (projected)";
}

/* Up to four results side by side, with the rows of the fullest. */
static void view_table(document *doc, const GPtrArray *results, bool by_size, bool ratio, const char *caption)
{
    block *table = table_new(doc, "back end|algorithm");
    table->text = g_strdup(caption);
    const json_t *fullest = NULL;
    EACH (json_t, result, results) {
        g_autofree char *size = format_size(field_number(result, "size"));
        g_autofree char *name =
            by_size ? g_strdup(size) : g_strdup_printf("%s %s", field_text(result, "kernel"), size);
        table_column(table, name, 'r');
        if (json_array_size(field(result, "rows")) > json_array_size(field(fullest, "rows")))
            fullest = result;
    }
    EACH_JSON (entry, field(fullest, "rows")) {
        if (field_is(entry, "form", "proxy") || (ratio && field_is(entry, "algorithm", "plan")))
            continue;
        table_row(table);
        table_cell(table, "%s%s", field_text(entry, "backend"), kind_of_row(fullest, entry));
        table_cell(table, "%s", field_text(entry, "algorithm"));
        EACH (json_t, result, results)
            table_take(table, format_cell(result, field_text(entry, "label"), ratio));
    }
}

static void view_group(document *doc, const json_t *record, const char *kernels, const char *times,
                       const char *ratios)
{
    g_autoptr(GPtrArray) group = g_ptr_array_new();
    const json_t *results = field(record, "results");
    EACH_JSON (result, results) {
        if (field(result, "rows") && text_among(field_text(result, "kernel"), kernels))
            g_ptr_array_add(group, result);
        if (group->len == 4 || (group->len && result_index + 1 == json_array_size(results))) {
            view_table(doc, group, !strchr(kernels, ' '), false, times);
            view_table(doc, group, !strchr(kernels, ' '), true, ratios);
            g_ptr_array_set_size(group, 0);
        }
    }
}

static const json_t *bench_result_near(const json_t *record, const char *kernel, double size)
{
    const json_t *nearest = NULL;
    EACH_JSON (result, field(record, "results"))
        if (field_is(result, "kernel", kernel) && field(result, "rows") &&
            (!nearest || fabs(log(field_number(result, "size") / size)) <
                             fabs(log(field_number(nearest, "size") / size))))
            nearest = result;
    return nearest;
}

void view_bench_answer(document *doc, const json_t *record)
{
    const json_t *result = bench_result_near(record, "ntt", 1 << 14), *best = NULL;
    EACH_JSON (entry, field(result, "rows"))
        if (!field_flag(entry, "projected") &&
            text_among(field_text(entry, "algorithm"), "paper karatsuba tuned") &&
            (!best || time_of(result, entry) < time_of(result, best)))
            best = entry;
    if (!best)
        return;
    g_autofree char *size = format_size(field_number(result, "size")),
                    *ratio = format_ratio(field(best, "ratio"));
    say(doc, BLOCK_ANSWER, "The fastest real NTT of %s points is %s, at %s GMP.", size,
        field_text(best, "label"), ratio);
    const json_t *times = field(result, "ns_per_unit");
    const double paper = field_number(times, "avx512 paper"), today = time_of(result, best);
    g_autoptr(json_t) over_paper = bench_estimate_over(result, "mqx paper", "avx512 paper");
    g_autoptr(json_t) over_today = bench_estimate_over(result, "mqx tuned", field_text(best, "label"));
    g_autofree char *first = format_speedup(over_paper), *second = format_speedup(over_today);
    if (over_paper && over_today)
        say(doc, BLOCK_TEXT,
            "Projected, MQX gives %s on the paper's algorithm, and %s over that fastest one.", first, second);
    else if (field(times, "mqx tuned projected proxy"))
        say(doc, BLOCK_TEXT,
            "Projected, MQX gives %.2f× to %.2f× on the paper's algorithm, and %.2f× to %.2f× over that "
            "fastest one.",
            paper / field_number(times, "mqx paper projected cautious"),
            paper / field_number(times, "mqx paper projected proxy"),
            today / field_number(times, "mqx tuned projected cautious"),
            today / field_number(times, "mqx tuned projected proxy"));
}

static void view_chart(document *doc, const json_t *record)
{
    const json_t *middle = bench_result_near(record, "ntt", 1 << 14);
    const bool estimates = bench_row_named(middle, "mqx paper projected estimate");
    const char *form = estimates ? "estimate" : "proxy";
    g_autoptr(plot) p = size_plot_new(record, middle);
    p->log_y = true;
    const char *series[][2] = {
        {"gmp mpz", "GMP"},
        {"scalar tuned", "scalar, tuned"},
        {"avx512 paper", "AVX-512, the paper's"},
        {"ifma tuned", "IFMA, tuned"},
        {text_intern("mqx paper projected %s", form),
         estimates ? "MQX, the paper's" : "MQX proxy, the paper's"},
        {text_intern("mqx tuned projected %s", form), estimates ? "MQX, tuned" : "MQX proxy, tuned"}};
    if (estimates && !bench_row_named(middle, "ifma tuned")) {
        series[3][0] = "avx512 tuned";
        series[3][1] = "AVX-512, tuned";
    }
    const bool wide = bench_row_named(middle, "avx512 paper");
    if (!wide) {
        series[2][0] = "avx2 paper";
        series[2][1] = "AVX2, the paper's";
        series[3][0] = "avx2 tuned";
        series[3][1] = "AVX2, tuned";
    }
    EACH_JSON (result, field(record, "results"))
        for (size_t i = 0; i < G_N_ELEMENTS(series) && field_is(result, "kernel", "ntt"); i++)
            plot_point(p, series[i][1], field_number(result, "size"),
                       field_number(field(result, "ns_per_unit"), series[i][0]));
    chart_plot(doc,
               !wide ? "NTT time against size"
               : estimates
                   ? "NTT time against size. The MQX lines are estimates"
                   : "NTT time against size. The MQX lines are projected, at the hopeful end of their bands",
               p);
}

void view_bench(document *doc, const json_t *record)
{
    view_heading(doc, record, "128-bit modular kernels", NULL);
    view_bench_answer(doc, record);
    view_chart(doc, record);
    view_group(doc, record, "ntt", "NTT, ns a butterfly. 'plan' makes a plan and uses it once.",
               "NTT, times as fast as GMP.");
    view_group(doc, record, "add sub mul axpy", "Vector operations, ns an element.",
               "Vector operations, times as fast as GMP.");
    view_group(doc, record, "batch", "A batch of NTTs, ns a butterfly.",
               "A batch, times as fast as on one thread.");
    view_problems(doc, record);
}
