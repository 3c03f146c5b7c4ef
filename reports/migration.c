#include "reports/migration.h"
#include "base/support/text.h"
#include "reports/format.h"
#include "reports/record.h"

/* Before estimates, the band ran between the figures of the two hand-written forms. */
static json_t *band_between(const json_t *one, const json_t *other)
{
    const estimate a = estimate_from_json(one), b = estimate_from_json(other);
    const estimate low = a.value < b.value ? a : b, high = a.value < b.value ? b : a;
    json_t *band = json_object();
    set_number(band, "low", low.value);
    set_number(band, "high", high.value);
    set_number(band, "low_margin", format_margin(low));
    set_number(band, "high_margin", format_margin(high));
    return band;
}

static void add_bands(json_t *value)
{
    const char *key;
    json_t *inner;
    EACH_JSON (item, value)
        add_bands(item);
    json_object_foreach (value, key, inner)
        add_bands(inner);
    if (field(value, "proxy.value") && field(value, "cautious.value") && !field(value, "band"))
        set_field(value, "band", band_between(field(value, "proxy"), field(value, "cautious")));
    EACH_JSON (row, field(value, "rows")) /* the cautious row came just before the proxy's */
        if (field_is(row, "form", "proxy"))
            set_field(row, "band",
                      band_between(field(row, "ratio"),
                                   field(json_array_get(field(value, "rows"), row_index - 1), "ratio")));
}

static void add_mean_width(json_t *record)
{
    double sum = 0;
    EACH_JSON (result, field(record, "results"))
        sum += json_number_value(field(result, "band_width"));
    if (field(record, "summary.cases") && !field(record, "summary.mean_band_width"))
        set_number(field(record, "summary"), "mean_band_width", sum / field_number(record, "summary.cases"));
}

/* Before `builds`, only their names told what they were. */
static void describe_builds(json_t *result, json_t *named)
{
    const char *name;
    json_t *value;
    json_object_foreach (named, name, value) {
        const bool is_means = text_among(name, "doubled_replay lean") || g_str_has_prefix(name, "whole") ||
                              g_str_has_prefix(name, "marked");
        const bool is_form = g_str_has_suffix(name, "proxy") || g_str_has_suffix(name, "cautious");
        const bool has_replay = is_form && field_is(result, "values", "replayed");
        if (!json_is_null(value) && !json_object_get(field(result, "builds"), name))
            record_describe_build(
                result, name,
                (build_traits){is_means || is_form || g_str_has_suffix(name, "estimate"),
                               !is_means && !has_replay && !g_str_equal(name, "other_baseline"),
                               g_str_has_suffix(name, "all threads")});
    }
}

static void add_work_per_unit(json_t *result)
{
    const char *name;
    json_t *described;
    json_object_foreach (field(result, "ports.builds"), name, described) {
        double instructions = 0, uops = 0;
        EACH_JSON (loop, field(described, "loops")) {
            const double runs = field_number(loop, "iterations") / field_number(result, "units");
            instructions += runs * (double)json_array_size(field(loop, "instructions"));
            uops += runs * field_number(loop, "uops");
        }
        if (field(described, "cycles_per_unit") && !field(described, "instructions_per_unit")) {
            set_number(described, "instructions_per_unit", instructions);
            set_number(described, "uops_per_unit", uops);
        }
    }
}

static bool has_estimates(const json_t *record)
{
    bool any = false;
    EACH_JSON (result, field(record, "results")) {
        any |= field(result, "values") || field(result, "ns_per_unit.estimate");
        EACH_JSON (row, field(result, "rows"))
            any |= field_is(row, "form", "estimate");
    }
    return any;
}

void record_migrate(json_t *record)
{
    EACH_JSON (run, field(record, "runs"))
        record_migrate(run);
    if (field(record, "headline"))
        return;
    set_text(record, "headline", has_estimates(record) ? "estimate" : "proxy");
    if (!has_estimates(record)) {
        add_bands(field(record, "results"));
        add_bands(field(record, "studies"));
    }
    add_mean_width(record);
    EACH_JSON (result, field(record, "results")) {
        describe_builds(result, field(result, "ns_per_unit"));
        describe_builds(result, field(result, "ports.builds"));
        add_work_per_unit(result);
    }
}
