#include "pisa/commands/commands.h"
#include "reports/comparison.h"
#include "reports/record.h"
#include "support/limits.h"
#include "support/text.h"
#include <math.h>

/* The paper's two targets, at their all-core clocks. */
static const struct {
    const char *name;
    double cores, ghz;
} PRESETS[] = {{"xeon-6980p", 128, 3.2}, {"epyc-9965", 192, 3.35}};

static json_t *choose_target(const settings *options, GError **error)
{
    double cores = options->cores, ghz = options->ghz;
    g_autoptr(GPtrArray) names = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(PRESETS); i++) {
        strings_add(names, PRESETS[i].name);
        if (g_strcmp0(options->preset, PRESETS[i].name) == 0) {
            cores = cores > 0 ? cores : PRESETS[i].cores;
            ghz = ghz > 0 ? ghz : PRESETS[i].ghz;
        }
    }
    g_autofree char *hint = text_suggest(options->preset ? options->preset : "", names);
    if (options->preset && !strings_have(names, options->preset))
        error_set(error, STATUS_INPUT, "--preset: there is no '%s'. %s", options->preset, hint);
    else if (cores < 1 || cores != floor(cores) || ghz <= 0)
        error_set(error, STATUS_INPUT,
                  "the target is missing. Give a whole number of --cores and --ghz, or a --preset. %s", hint);
    else if (ghz > 20 || options->measured_ghz > 20)
        error_set(error, STATUS_INPUT, "a clock is over 20 GHz. Give it in GHz, such as 3.2.");
    else if (options->efficiency > 1)
        error_set(error, STATUS_INPUT, "--efficiency: %g is over 1. Give a fraction, such as 0.8.",
                  options->efficiency);
    else
        return json_pack("{sfsfsfss?}", "cores", cores, "ghz", ghz, "efficiency", options->efficiency,
                         "preset", options->preset);
    return NULL;
}

static bool scale_result(const settings *options, json_t *record, json_t *result, GError **error)
{
    const double own = get(result, "ghz") ? get_number(result, "ghz") : get_number(record, "host.ghz");
    const double measured = options->measured_ghz > 0 ? options->measured_ghz : own;
    const json_t *target = get(record, "sol");
    json_t *bounds = json_object(), *bandwidths = json_object(), *time;
    put(result, "sol_ns_per_unit", bounds);
    put(result, "sol_gigabytes_per_second", bandwidths);
    const char *build;
    json_object_foreach (text_is(result, "status", "ok") ? get(result, "ns_per_unit") : NULL, build, time) {
        if (json_is_number(time) && !(measured > 0))
            return FAIL(error, STATUS_INPUT, "%s: it holds no measured clock. Give --measured-ghz.",
                        (char *)options->files->pdata[0]);
        const double cores = g_str_has_suffix(build, "all threads") ? get_number(record, "host.cpus") : 1;
        const double bound = !json_is_number(time)
                                 ? (double)NAN
                                 : json_number_value(time) * (cores / get_number(target, "cores")) *
                                       (measured / get_number(target, "ghz")) / options->efficiency;
        put_number(bounds, build, bound);
        put_number(bandwidths, build,
                   get_number(result, "array_bytes") / get_number(result, "units") / bound);
    }
    return true;
}

/* Only a figure for the same size, kernel and unit is compared. Gives whether this one was. */
static bool compare(json_t *result, const json_t *figure)
{
    const bool per_call = text_is(figure, "per", "call");
    const double ns = get_number(figure, "ns") / (per_call ? get_number(result, "units") : 1);
    if (get_number(figure, "size") != get_number(result, "size") || !isfinite(ns) ||
        !text_is(result, "status", "ok") ||
        !g_str_has_prefix(get_text(result, "kernel"), get_text(figure, "kernel")) ||
        !(per_call || text_is(figure, "per", "unit") || text_is(figure, "per", get_text(result, "unit"))))
        return false;
    json_t *entry = push(result, "against", json_object()), *ratios = put(entry, "ratio", json_object()),
           *bound;
    put_text(entry, "name", get_text(figure, "name"));
    put_number(entry, "ns_per_unit", ns);
    const char *build;
    json_object_foreach (get(result, "sol_ns_per_unit"), build, bound)
        if (json_is_number(bound) && !g_str_equal(build, "other_baseline"))
            put_number(ratios, build, ns / json_number_value(bound));
    return true;
}

static bool compare_all(const char *path, json_t *record, GError **error)
{
    g_autofree char *text = text_load(path, LIMIT_SOURCE_BYTES, error);
    g_autoptr(json_t) figures = text ? comparison_parse(path, text, error) : NULL;
    size_t unmatched = 0;
    EACH_JSON (result, figures ? get(record, "results") : NULL) {
        bool matched = false;
        EACH_JSON (figure, figures)
            matched |= compare(result, figure);
        unmatched += !matched;
    }
    if (unmatched)
        put_warning(record, "not-compared",
                    "%s has no figure of the same kernel, size and unit for %zu of the results, so "
                    "those are not compared.",
                    path, unmatched);
    return figures != NULL;
}

bool command_sol(session *s, GError **error)
{
    const char *path = s->options->files->pdata[0];
    g_autoptr(json_t) target = choose_target(s->options, error);
    g_autoptr(json_t) record = target ? record_load(path, error) : NULL;
    if (!record)
        return false;
    if (get(record, "runs"))
        return FAIL(error, STATUS_INPUT, "%s: it holds several machines' runs. Give the record of one.",
                    path);
    put(record, "sol", json_incref(target));
    bool any = false;
    EACH_JSON (result, get(record, "results")) {
        json_object_del(result, "against");
        if (!scale_result(s->options, record, result, error))
            return false;
        const char *build;
        json_t *bound;
        json_object_foreach (get(result, "sol_ns_per_unit"), build, bound)
            any |= json_is_number(bound);
    }
    if (!any)
        return FAIL(error, STATUS_INPUT,
                    "%s: nothing in it was timed. Give a record of pisa project or bench.", path);
    if (s->options->against && !compare_all(s->options->against, record, error))
        return false;
    put(record, "source_arguments", json_incref(get(record, "arguments")));
    put(record, "arguments", json_incref(get(s->record, "arguments")));
    put_text(record, "command", "sol");
    json_object_clear(s->record);
    json_object_update(s->record, record);
    return true;
}
