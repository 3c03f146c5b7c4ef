#include "validate/measure.h"
#include "support/stats.h"
#include <math.h>

static const double ALLOWANCE = 1; /* percentage points */

static json_t *error_of(const json_t *samples, const char *build)
{
    const estimate ratio = stats_ratio(get(samples, build), get(samples, "real"));
    return estimate_to_json(
        (estimate){100 * (1 - ratio.value), 100 * (1 - ratio.high), 100 * (1 - ratio.low)});
}

void measure_error(json_t *result)
{
    const json_t *samples = get(result, "samples");
    json_t *errors = put(result, "error_percent", json_object());
    const double proxy = get_number(put(errors, "proxy", error_of(samples, "proxy")), "value");
    const double cautious = get_number(put(errors, "cautious", error_of(samples, "cautious")), "value");
    put(result, "noise_percent", error_of(samples, "real_again"));
    put_number(result, "band_width", fabs(proxy - cautious));
    put(result, "inside_band",
        json_boolean(fmin(proxy, cautious) <= ALLOWANCE && fmax(proxy, cautious) >= -ALLOWANCE));
}

json_t *measure_summary(const json_t *results)
{
    json_t *summary = json_object();
    g_autoptr(json_t) widths = json_array();
    g_autoptr(json_t) sizes = json_array();
    double total = 0, worst = -1;
    json_int_t held = 0;
    EACH_JSON (result, results) {
        const double size = fabs(get_number(result, "error_percent.proxy.value"));
        if (isnan(size))
            continue;
        json_array_append(widths, get(result, "band_width"));
        json_array_append_new(sizes, json_real(size));
        total += size;
        held += get_flag(result, "inside_band");
        if (size > worst) {
            worst = size;
            put_number(summary, "worst_error", get_number(result, "error_percent.proxy.value"));
            put_textf(summary, "worst_case", "%s on %s", get_text(result, "target"),
                      get_text(result, "kernel"));
        }
    }
    put_integer(summary, "cases", (json_int_t)json_array_size(widths));
    put_integer(summary, "inside_band", held);
    put_number(summary, "mean_error", total / (double)json_array_size(widths));
    put_number(summary, "median_error", stats_quantile_of(sizes, 0.5));
    put_number(summary, "median_band_width", stats_quantile_of(widths, 0.5));
    return summary;
}
