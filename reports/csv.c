#include "reports/csv.h"
#include "reports/format.h"
#include "reports/record.h"
#include "base/support/text.h"

static const char HEADER[] =
    "source,command,cpu,kernel,target,size,unit,features,status,build,projected,ns_per_unit,speedup,"
    "speedup_low,speedup_high,speedup_over,error_percent,error_low,error_high,inside_band,sol_ns_per_unit,"
    "model_cycles_per_unit,model_cycles_per_iteration,variant,band_low,band_high,values,steers,warnings\n";

/* A leading apostrophe keeps a spreadsheet from reading text as a formula. */
static void add_text(GString *out, const char *text)
{
    g_autofree char *clean = format_printable(text, false);
    g_autoptr(GString) field = g_string_new(clean);
    const char first = clean[strspn(clean, " ")];
    if (first && strchr("=+-@", first))
        g_string_prepend_c(field, '\'');
    g_string_replace(field, "\"", "\"\"", 0);
    const char *quote = strpbrk(field->str, ",;\"") ? "\"" : "";
    g_string_append_printf(out, "%s%s%s,", quote, field->str, quote);
}

static void add_number(GString *out, const json_t *value)
{
    if (json_is_number(value))
        g_string_append_printf(out, "%.8g", json_number_value(value));
    g_string_append_c(out, ',');
}

static void add_estimate(GString *out, const json_t *e)
{
    add_number(out, field(e, "value"));
    add_number(out, field(e, "low"));
    add_number(out, field(e, "high"));
}

/* Those of the whole record bear on each of its results. */
static void add_warnings(GString *out, const json_t *record, const json_t *result)
{
    g_autoptr(GPtrArray) codes = strings_new();
    EACH_JSON (each, field(result, "warnings"))
        strings_add_once(codes, field_text(each, "code"));
    EACH_JSON (each, field(record, "warnings"))
        strings_add_once(codes, field_text(each, "code"));
    add_text(out, strings_join(codes, " "));
}

static void add_band_and_values(GString *out, const json_t *result)
{
    g_autoptr(GPtrArray) steers = strings_new();
    EACH_JSON (steer, field(result, "steers"))
        strings_addf(steers, "%s %s", field_text(steer, "kind"), field_text(steer, "source_line"));
    const char *list = strings_join(steers, "; ");
    add_number(out, field(result, "speedup.band.low"));
    add_number(out, field(result, "speedup.band.high"));
    add_text(out, field_text(result, "values"));
    add_text(out, list);
}

static void add_line(GString *out, const json_t *record, const json_t *result, const char *build)
{
    const char *features = field_joined(result, "features", " ");
    const json_t *speedup = json_object_get(field(result, "speedup"), build);
    const char *over = speedup ? field_text(result, "speedup.over") : "";
    EACH_JSON (entry, field(result, "rows"))
        if (field_is(entry, "label", build)) {
            speedup = field(entry, "ratio");
            over = field_text(json_array_get(field(result, "rows"), 0), "label");
        }
    const json_t *modelled = json_object_get(field(result, "ports.builds"), build);
    add_text(out, field(result, "workload") ? field_text(result, "workload") : field_text(record, "label"));
    add_text(out, field_text(record, "command"));
    add_text(out, field_text(record, "host.cpu"));
    add_text(out, field_text(result, "kernel"));
    add_text(out, field_text(result, "target"));
    add_number(out, field(result, "size"));
    add_text(out, field_text(result, "unit"));
    add_text(out, features);
    add_text(out, field_text(result, "status"));
    add_text(out, build);
    add_text(out, build_has(result, build, "projected") ? "yes" : "no");
    add_number(out, json_object_get(field(result, "ns_per_unit"), build));
    add_estimate(out, speedup);
    add_text(out, over);
    add_estimate(out, json_object_get(field(result, "error_percent"), build));
    const char *held = field_flag(result, "inside_band") ? "yes" : "no";
    add_text(out, field(result, "inside_band") ? held : "");
    add_number(out, json_object_get(field(result, "sol_ns_per_unit"), build));
    add_number(out, field(modelled, "cycles_per_unit"));
    add_number(out, field(json_array_get(field(modelled, "loops"), 0), "cycles"));
    const char *design = format_design(result);
    add_text(out, design ? design : field_text(result, "slower.label"));
}

static void add_whole_line(GString *out, const json_t *record, const json_t *result, const char *build)
{
    add_line(out, record, result, build);
    add_band_and_values(out, result);
    add_warnings(out, record, result);
    out->str[out->len - 1] = '\n';
}

/* A mean is written as a result whose one build is named so. */
static void add_means(GString *out, const json_t *record, const json_t *columns)
{
    EACH_JSON (column, columns) {
        g_autoptr(json_t) result = json_pack("{sOsO?s{s{sO?}sO?}}", "features", field(column, "features"),
                                             "design", field(column, "sweep"), "speedup", "geomean", "value",
                                             field(column, "estimate"), "band", field(column, "band"));
        if (!result)
            continue;
        set_text(result, "status",
                 json_array_size(field(column, "left_out"))
                     ? text_intern("leaves out %s", field_joined(column, "left_out", ", "))
                     : "ok");
        record_describe_build(result, "geomean", (build_traits){.projected = true});
        add_whole_line(out, record, result, "geomean");
    }
}

static void add_record(GString *out, const json_t *record)
{
    EACH_JSON (run, field(record, "runs"))
        add_record(out, run);
    EACH_JSON (result, field(record, "runs") ? NULL : field(record, "results")) {
        g_autoptr(GPtrArray) builds = strings_new();
        const json_t *tables[] = {field(result, "ns_per_unit"), field(result, "ports.builds")};
        const char *name;
        json_t *value;
        for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
            json_object_foreach ((json_t *)tables[i], name, value)
                if (!json_is_null(value))
                    strings_add_once(builds, name);
        if (builds->len == 0)
            strings_add(builds, "");
        if (field(result, "workload") && field(result, "speedup"))
            strings_add_once(builds, "estimate");
        EACH (char, build, builds)
            add_whole_line(out, record, result, build);
    }
    EACH_JSON (workload, field(record, "runs") ? NULL : field(record, "workloads")) {
        g_autoptr(json_t) result =
            json_pack("{ssss}", "workload", field_text(workload, "name"), "status", "failed");
        if (field(workload, "failure"))
            add_whole_line(out, record, result, "");
    }
    add_means(out, record, field(record, "summary.geomean"));
    add_means(out, record, field(record, "summary.sweeps"));
}

char *report_csv(const json_t *record)
{
    GString *out = g_string_new(HEADER);
    add_record(out, record);
    return g_string_free(out, FALSE);
}
