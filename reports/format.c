#include "reports/format.h"
#include "base/support/text.h"
#include <math.h>

estimate estimate_from_json(const json_t *object)
{
    return (estimate){field_number(object, "value"), field_number(object, "low"),
                      field_number(object, "high")};
}

const char *format_count(double value)
{
    if (!isfinite(value))
        return "-";
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%.0f", value);
    for (gssize at = (gssize)text->len - 3; at > (value < 0); at -= 3)
        g_string_insert_c(text, at, ',');
    return text_keep(text->str);
}

const char *format_figure(double value)
{
    if (!isfinite(value) || fabs(value) >= 99.95 || value == 0)
        return format_count(value);
    return text_intern("%.*f", (int)fmin(9, 2 - floor(log10(fabs(value) * 1.0005))), value);
}

const char *format_size(double n)
{
    int exponent;
    if (!isfinite(n))
        return "-";
    return frexp(n, &exponent) == 0.5 && n > 1 ? text_intern("2^%d", exponent - 1) : text_intern("%.0f", n);
}

double format_margin(estimate e)
{
    return fmax(e.high - e.value, e.value - e.low);
}

const char *format_ratio(const json_t *ratio)
{
    const estimate e = estimate_from_json(ratio);
    if (!isfinite(e.value))
        return "-";
    const int digits = e.value < 20 ? 2 : 1;
    const double step = pow(10, -digits), margin = format_margin(e);
    if (!isfinite(margin))
        return text_intern("%.*f×", digits, e.value);
    return text_intern("%.*f× ± %.*f", digits, e.value, digits, ceil(margin / step - 1e-6) * step);
}

projection projection_from_json(const json_t *speedup)
{
    return (projection){field_number(speedup, "estimate.value"), field_number(speedup, "band.low"),
                        field_number(speedup, "band.high")};
}

bool projection_has_width(projection p)
{
    return fabs(round(100 * p.high) - round(100 * p.low)) > 0;
}

const char *format_band(projection p)
{
    if (!isfinite(p.low + p.high))
        return "-";
    return projection_has_width(p) ? text_intern("%.2f× to %.2f×", fmin(p.low, p.high), fmax(p.low, p.high))
                                   : text_intern("%.2f×", p.low);
}

const char *format_projection(projection p)
{
    const char *band = format_band(p);
    return isfinite(p.estimate) && projection_has_width(p) ? text_intern("%.2f× (%s)", p.estimate, band)
                                                           : band;
}

const char *format_speedup(const json_t *speedup)
{
    return format_projection(projection_from_json(speedup));
}

const char *format_host(const json_t *record)
{
    g_autoptr(GString) text = g_string_new(field_text(record, "host.cpu"));
    if (field(record, "host.core"))
        g_string_append_printf(text, " (%s)", field_text(record, "host.core"));
    if (field(record, "host.core_kind"))
        g_string_append_printf(text, ", %s cores", field_text(record, "host.core_kind"));
    if (field_number(record, "host.ghz") > 0)
        g_string_append_printf(text, ", %.2f GHz", field_number(record, "host.ghz"));
    if (field(record, "tools.compiler"))
        g_string_append_printf(text, "   %s", field_text(record, "tools.compiler"));
    return text_keep(text->str);
}

const char *format_label(const char *key)
{
    g_autofree char *label = g_strdelimit(g_strdup(key), "_", ' ');
    return text_keep(label);
}

char *format_printable(const char *text, bool lines)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *clean = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const bool hidden = (g_unichar_iscntrl(c) && !(lines && c == '\n')) || (c & 0xfffffffe) == 0xfffe;
        const gunichar replacement = g_unichar_isspace(c) ? ' ' : '?';
        g_string_append_unichar(clean, hidden ? replacement : c);
    }
    return g_string_free(clean, FALSE);
}

char *format_markup(const char *text)
{
    g_autofree char *clean = format_printable(text, true);
    return g_markup_escape_text(clean, -1);
}

const char *format_design(const json_t *result)
{
    if (!field(result, "design"))
        return NULL;
    const char *latency = field(result, "design.latency")
                              ? text_intern("latency %g", field_number(result, "design.latency"))
                              : "";
    if (!field(result, "design.throughput"))
        return latency;
    return text_intern("%s%sthroughput %.3g", latency, *latency ? " " : "",
                       field_number(result, "design.throughput"));
}

const char *format_result_name(const json_t *result)
{
    if (field(result, "workload"))
        return text_intern("%s with %s%s%s", field_text(result, "workload"),
                           field_joined(result, "features", "+"), format_design(result) ? ", " : "",
                           format_design(result) ? format_design(result) : "");
    const char *more = field(result, "study") ? field_joined(result, "features", "+") : "";
    if (field(result, "slower"))
        more = field_text(result, "slower.label");
    more = field_flag(result, "repadded") ? "padded" : more;
    const char *design = format_design(result);
    more = design ? design : more;
    return text_intern("%s%s%s%s%s", field_text(result, "target"), field(result, "target") ? " on " : "",
                       field_text(result, "kernel"), *more ? " " : "", more);
}

bool build_has(const json_t *result, const char *build, const char *trait)
{
    return field_flag(json_object_get(field(result, "builds"), build), trait);
}
