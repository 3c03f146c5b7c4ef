#include "reports/views/views.h"
#include "base/support/text.h"
#include <math.h>

const json_t *bench_row(const json_t *result, const char *backend, const char *algorithm, const char *form)
{
    EACH_JSON (entry, field(result, "rows"))
        if (field_is(entry, "backend", backend) && field_is(entry, "algorithm", algorithm) &&
            g_str_equal(field_text(entry, "form"), form ? form : ""))
            return entry;
    return NULL;
}

double bench_time(const json_t *result, const json_t *entry)
{
    const json_t *time = json_object_get(field(result, "ns_per_unit"), field_text(entry, "label"));
    return entry && json_is_number(time) ? json_number_value(time) : (double)NAN;
}

projection bench_projection(const json_t *record, const json_t *result, const char *algorithm,
                            const json_t *real)
{
    const json_t *leading = bench_row(result, "mqx", algorithm, field_text(record, "headline"));
    const double unit = field_number(real, "ratio.value");
    return (projection){field_number(bench_row(result, "mqx", algorithm, "estimate"), "ratio.value") / unit,
                        field_number(leading, "band.low") / unit, field_number(leading, "band.high") / unit};
}

static const char *format_row(const json_t *result, const json_t *like, const char *form, bool ratio)
{
    const json_t *entry = bench_row(result, field_text(like, "backend"), field_text(like, "algorithm"), form);
    return entry ? format_figure(ratio ? field_number(entry, "ratio.value") : bench_time(result, entry)) : "";
}

/* An estimate has a row of its own. The hand-written forms share one, as a range from cautious to proxy. */
static const char *format_cell(const json_t *result, const json_t *like, bool ratio)
{
    const char *first = format_row(result, like, field_text(like, "form"), ratio);
    const char *second = format_row(result, like, "proxy", ratio);
    if (!*first || !field_is(like, "form", "cautious"))
        return first;
    return text_intern("%s–%s", ratio ? first : second, ratio ? second : first);
}

static const char *kind_of_row(const json_t *entry)
{
    if (!field_flag(entry, "projected"))
        return "";
    return field_is(entry, "form", "estimate") ? " (estimate)" : " (proxies)";
}

/* Up to four results side by side, with the rows of the fullest. */
static void view_table(document *doc, const GPtrArray *results, bool by_size, bool ratio, const char *caption)
{
    block *table = table_new(doc, "back end|algorithm");
    table->text = text_keep(caption);
    const json_t *fullest = NULL;
    EACH (json_t, result, results) {
        const char *size = format_size(field_number(result, "size"));
        const char *name = by_size ? size : text_intern("%s %s", field_text(result, "kernel"), size);
        table_column(table, name, 'r');
        if (json_array_size(field(result, "rows")) > json_array_size(field(fullest, "rows")))
            fullest = result;
    }
    EACH_JSON (entry, field(fullest, "rows")) {
        if (field_is(entry, "form", "proxy") || (ratio && field_is(entry, "algorithm", "plan")))
            continue;
        table_row(table);
        table_cell(table, "%s%s", field_text(entry, "backend"), kind_of_row(entry));
        table_text(table, field_text(entry, "algorithm"));
        EACH (json_t, result, results)
            table_text(table, format_cell(result, entry, ratio));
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
            (!best || bench_time(result, entry) < bench_time(result, best)))
            best = entry;
    if (!best)
        return;
    say(doc, BLOCK_ANSWER, "The fastest real NTT of %s points is %s, at %s GMP.",
        format_size(field_number(result, "size")), field_text(best, "label"),
        format_ratio(field(best, "ratio")));
    const projection over_paper =
        bench_projection(record, result, "paper", bench_row(result, "avx512", "paper", NULL));
    if (isfinite(over_paper.low))
        say(doc, BLOCK_TEXT,
            "Projected, MQX gives %s on the paper's algorithm, and %s over that fastest one.",
            format_projection(over_paper),
            format_projection(bench_projection(record, result, "tuned", best)));
}

static void view_chart(document *doc, const json_t *record)
{
    const json_t *middle = bench_result_near(record, "ntt", 1 << 14);
    const char *form = field_text(record, "headline");
    const bool wide = bench_row(middle, "avx512", "paper", NULL),
               ifma = bench_row(middle, "ifma", "tuned", NULL);
    const char *widest = wide ? "avx512" : "avx2", *name = wide ? "AVX-512" : "AVX2";
    const char *series[][4] = {
        {"gmp", "mpz", NULL, "GMP"},
        {"scalar", "tuned", NULL, "scalar, tuned"},
        {widest, "paper", NULL, text_intern("%s, the paper's", name)},
        {ifma ? "ifma" : widest, "tuned", NULL, text_intern("%s, tuned", ifma ? "IFMA" : name)},
        {"mqx", "paper", form, "MQX, the paper's"},
        {"mqx", "tuned", form, "MQX, tuned"}};
    g_autoptr(plot) p = size_plot_new(record, middle);
    p->log_y = true;
    EACH_JSON (result, field(record, "results"))
        for (size_t i = 0; i < G_N_ELEMENTS(series) && field_is(result, "kernel", "ntt"); i++)
            plot_point(p, series[i][3], field_number(result, "size"),
                       bench_time(result, bench_row(result, series[i][0], series[i][1], series[i][2])));
    chart_plot(doc,
               wide ? text_intern("NTT time against size. The MQX lines are projected, by the %s", form)
                    : "NTT time against size",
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
