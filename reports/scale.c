#include "reports/scale.h"
#include "reports/comparison.h"
#include "reports/format.h"
#include "reports/record.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include <math.h>

static double measured_clock(const scale_options *options, const json_t *record, const json_t *result)
{
    if (options->measured_ghz > 0)
        return options->measured_ghz;
    return field(result, "ghz") ? field_number(result, "ghz") : field_number(record, "host.ghz");
}

/* Gives the number of times that it scaled. */
static unsigned scale_result(const scale_options *options, const json_t *record, json_t *result)
{
    json_t *bounds = set_field(result, "sol_ns_per_unit", json_object());
    json_t *bandwidths = set_field(result, "sol_gigabytes_per_second", json_object());
    json_object_del(result, "against");
    if (!field_is(result, "status", "ok"))
        return 0;
    const double clocks = measured_clock(options, record, result) / options->ghz;
    const double bytes = field_number(result, "array_bytes") / field_number(result, "units");
    unsigned scaled = 0;
    const char *build;
    json_t *time;
    json_object_foreach (field(result, "ns_per_unit"), build, time) {
        const double cores = g_str_has_suffix(build, "all threads") ? field_number(record, "host.cpus") : 1;
        const double measured = json_is_number(time) ? json_number_value(time) : (double)NAN;
        const double bound = measured * (cores / options->cores) * clocks / options->efficiency;
        set_number(bounds, build, bound);
        set_number(bandwidths, build, bytes / bound);
        scaled += json_is_number(time);
    }
    return scaled;
}

/* Only a figure for the same size, kernel and unit is compared. Gives whether this one was. */
static bool compare(json_t *result, const outside_figure *figure)
{
    const bool per_call = g_str_equal(figure->per, "call");
    const bool same_unit =
        per_call || g_str_equal(figure->per, "unit") || field_is(result, "unit", figure->per);
    const bool same_work =
        figure->size == field_number(result, "size") &&
        g_ascii_strncasecmp(field_text(result, "kernel"), figure->kernel, strlen(figure->kernel)) == 0;
    const double ns = figure->ns / (per_call ? field_number(result, "units") : 1);
    if (!same_unit || !same_work || !isfinite(ns) || !field_is(result, "status", "ok"))
        return false;
    json_t *entry = append_to(result, "against", json_object());
    json_t *ratios = set_field(entry, "ratio", json_object());
    set_text(entry, "name", figure->name);
    set_number(entry, "ns_per_unit", ns);
    const char *build;
    json_t *bound;
    json_object_foreach (field(result, "sol_ns_per_unit"), build, bound)
        if (json_is_number(bound) && format_is_a_bound(result, build))
            set_number(ratios, build, ns / json_number_value(bound));
    return true;
}

static bool compare_all(const char *path, json_t *record, GError **error)
{
    g_autoptr(GString) bytes = bytes_load(path, LIMIT_SOURCE_BYTES, error);
    g_autofree char *text = bytes ? text_decode(path, bytes->str, bytes->len, error) : NULL;
    g_autoptr(GArray) figures = text ? comparison_parse(path, text, error) : NULL;
    if (!figures)
        return false;
    if (text_code_page_is_doubtful(bytes->str, bytes->len)) {
        json_t *warning = append_to(record, "warnings", json_object());
        set_text(warning, "code", "code-page");
        set_textf(warning, "message",
                  "%s is not in UTF-8. It was read as Western European, but looks like another code page, so "
                  "its names may be garbled. Save it as \"CSV UTF-8\".",
                  path);
    }
    size_t unmatched = 0;
    EACH_JSON (result, field(record, "results")) {
        bool matched = false;
        EACH_VALUE (outside_figure, figure, figures)
            matched |= compare(result, figure);
        unmatched += !matched;
    }
    if (unmatched) {
        json_t *warning = append_to(record, "warnings", json_object());
        set_text(warning, "code", "not-compared");
        set_textf(warning, "message",
                  "%s has no figure of the same kernel, size and unit for %zu of the results, so "
                  "those are not compared.",
                  path, unmatched);
    }
    return true;
}

bool scale_record(stored_record *stored, const char *path, const scale_options *options,
                  const GPtrArray *arguments, GError **error)
{
    json_t *record = stored->json;
    if (field(record, "runs"))
        return FAIL(error, STATUS_INPUT, "%s: it holds several machines' runs. Give the record of one.",
                    path);
    unsigned scaled = 0;
    EACH_JSON (result, field(record, "results")) {
        const unsigned times = scale_result(options, record, result);
        if (times && !(measured_clock(options, record, result) > 0))
            return FAIL(error, STATUS_INPUT, "%s: it holds no measured clock. Give --measured-ghz.", path);
        scaled += times;
    }
    if (scaled == 0)
        return FAIL(error, STATUS_INPUT,
                    "%s: nothing in it was timed. Give a record of pisa project or bench.", path);
    if (options->against && !compare_all(options->against, record, error))
        return false;
    set_field(record, "sol",
              json_pack("{sfsfsfss?}", "cores", options->cores, "ghz", options->ghz, "efficiency",
                        options->efficiency, "preset", options->preset));
    set_field(record, "source_arguments", json_incref(field(record, "arguments")));
    set_field(record, "arguments", new_strings(arguments));
    set_text(record, "command", "sol");
    return true;
}
