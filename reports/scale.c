#include "reports/scale.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include "reports/comparison.h"
#include "reports/format.h"
#include "reports/record.h"
#include <math.h>

typedef struct {
    const char *name;
    double bound; /* nanoseconds a unit on the target; NAN if it was not timed */
    bool worth_comparing;
} scaled_build;

static double measured_clock(const scale_options *options, const json_t *record, const json_t *result)
{
    if (options->measured_ghz > 0)
        return options->measured_ghz;
    return field(result, "ghz") ? field_number(result, "ghz") : field_number(record, "host.ghz");
}

static GArray *scale_builds(const scale_options *options, const json_t *record, const json_t *result)
{
    GArray *builds = VALUES_NEW(scaled_build);
    const double clocks = measured_clock(options, record, result) / options->ghz;
    const char *name;
    json_t *time;
    json_object_foreach (field_is(result, "status", "ok") ? field(result, "ns_per_unit") : NULL, name, time) {
        const double cores = build_has(result, name, "all_threads") ? field_number(record, "host.cpus") : 1;
        const double measured = json_is_number(time) ? json_number_value(time) : (double)NAN;
        const scaled_build scaled = {name, measured * (cores / options->cores) * clocks / options->efficiency,
                                     build_has(result, name, "scales")};
        g_array_append_val(builds, scaled);
    }
    return builds;
}

/* The figure in nanoseconds a unit; NAN unless it is for the same size, kernel and unit. */
static double comparable_time(const json_t *result, const outside_figure *figure)
{
    const bool per_call = g_str_equal(figure->per, "call");
    const bool same_unit =
        per_call || g_str_equal(figure->per, "unit") || field_is(result, "unit", figure->per);
    const bool same_work =
        figure->size == field_number(result, "size") &&
        g_ascii_strncasecmp(field_text(result, "kernel"), figure->kernel, strlen(figure->kernel)) == 0;
    if (!same_unit || !same_work || !field_is(result, "status", "ok"))
        return (double)NAN;
    return figure->ns / (per_call ? field_number(result, "units") : 1);
}

static json_t *scaled_result_json(const json_t *result, const GArray *builds, const GArray *figures)
{
    json_t *object = json_deep_copy(result), *bounds = set_field(object, "sol_ns_per_unit", json_object());
    json_t *bandwidths = set_field(object, "sol_gigabytes_per_second", json_object());
    json_object_del(object, "against");
    EACH_VALUE (scaled_build, b, builds) {
        set_number(bounds, b->name, b->bound);
        set_number(bandwidths, b->name,
                   field_number(result, "array_bytes") / field_number(result, "units") / b->bound);
    }
    EACH_VALUE (outside_figure, figure, figures) {
        const double ns = comparable_time(result, figure);
        if (!isfinite(ns))
            continue;
        json_t *entry = append_to(object, "against", json_object()),
               *ratios = set_field(entry, "ratio", json_object());
        set_text(entry, "name", figure->name);
        set_number(entry, "ns_per_unit", ns);
        EACH_VALUE (scaled_build, b, builds)
            if (b->worth_comparing)
                set_number(ratios, b->name, ns / b->bound);
    }
    return object;
}

static bool can_scale(const json_t *record, const char *path, const scale_options *options, GError **error)
{
    if (field(record, "runs"))
        return FAIL(error, STATUS_INPUT, "%s: it holds several machines' runs. Give the record of one.",
                    path);
    bool any = false;
    EACH_JSON (result, field(record, "results")) {
        const bool timed = field_is(result, "status", "ok") && field(result, "builds");
        if (timed && !(measured_clock(options, record, result) > 0))
            return FAIL(error, STATUS_INPUT, "%s: it holds no measured clock. Give --measured-ghz.", path);
        any |= timed;
    }
    return any || FAIL(error, STATUS_INPUT,
                       "%s: nothing in it was timed. Give a record of pisa project or bench.", path);
}

static GArray *load_figures(const char *path, GError **error)
{
    g_autofree char *text = text_load(path, LIMIT_SOURCE_BYTES, error);
    return text ? comparison_parse(path, text, error) : NULL;
}

stored_record *scale_record(const stored_record *stored, const char *path, const scale_options *options,
                            const GPtrArray *arguments, GError **error)
{
    const json_t *source = stored->json;
    if (!can_scale(source, path, options, error))
        return NULL;
    g_autoptr(GArray) figures =
        options->against ? load_figures(options->against, error) : VALUES_NEW(outside_figure);
    if (!figures)
        return NULL;
    json_t *record = json_deep_copy(source);
    set_field(record, "results", json_array());
    unsigned unmatched = 0;
    EACH_JSON (result, field(source, "results")) {
        g_autoptr(GArray) builds = scale_builds(options, source, result);
        unmatched +=
            !field(append_to(record, "results", scaled_result_json(result, builds, figures)), "against");
    }
    g_autoptr(GArray) warnings = VALUES_NEW(warning);
    if (options->against && unmatched)
        WARN(warnings, WARN_NOT_COMPARED, FACT(file, options->against), FACT(count, unmatched));
    record_add_warnings(record, warnings);
    set_field(record, "sol",
              json_pack("{sfsfsfss?}", "cores", options->cores, "ghz", options->ghz, "efficiency",
                        options->efficiency, "preset", options->preset));
    set_field(record, "source_arguments", json_incref(field(record, "arguments")));
    set_field(record, "arguments", new_strings(arguments));
    set_text(record, "command", "sol");
    return record_store(record);
}
