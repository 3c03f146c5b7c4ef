#include "reports/svg.h"
#include "base/support/text.h"
#include "reports/format.h"
#include <math.h>

static const char STYLE[] =
    ".chart text{fill:currentColor;font:13px system-ui,sans-serif}.chart "
    ".grid{stroke:currentColor;opacity:.15}"
    ".chart .rule{stroke:currentColor}.chart .mark{stroke:currentColor;stroke-dasharray:2 4;opacity:.7}"
    ".chart .band{stroke:#3b82c4;stroke-width:12;opacity:.3}.chart "
    "polyline{fill:none!important;stroke-width:2}"
    ".chart .s0{stroke:#3b82c4;fill:#3b82c4}.chart .s1{stroke:#d9730d;fill:none;stroke-width:2}"
    ".chart .s2{stroke:#2a9d6f;fill:#2a9d6f}.chart .s3{stroke:#c0569b;fill:none;stroke-width:2}"
    ".chart .s4{stroke:#888;fill:#888}.chart .s5{stroke:#a58a00;fill:none;stroke-width:2}";

void axis_include(axis *a, double value)
{
    if (isfinite(value) && fabs(value) < 1e30 && (!a->log || value > 1e-30)) {
        a->low = fmin(a->low, value);
        a->high = fmax(a->high, value);
    }
}

void axis_pad(axis *a)
{
    if (a->low > a->high)
        a->low = a->high = 1;
    const double margin =
        a->log ? fmax(1.15, pow(a->high / a->low, 0.05)) : 0.05 * fmax(a->high - a->low, 0.2);
    a->high = a->log ? a->high * margin : a->high + margin;
    a->low = a->log ? a->low / margin : a->low == 0 ? 0 : a->low - margin;
}

double axis_at(const axis *a, double value)
{
    const double share =
        a->log ? log(value / a->low) / log(a->high / a->low) : (value - a->low) / (a->high - a->low);
    return a->from + (a->to - a->from) * fmin(fmax(share, 0), 1);
}

GString *svg_begin(const char *title, double height)
{
    g_autofree char *safe = format_markup(title);
    GString *svg = g_string_new(NULL);
    g_string_printf(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"img\" viewBox=\"0 0 %d %.0f\">"
        "<title>%s</title><style>%s</style>\n",
        SVG_WIDTH, height, safe, STYLE);
    return svg;
}

void svg_end(document *doc, GString *svg, const char *title)
{
    say(doc, BLOCK_CHART, "%s", title)->note = text_intern("%s</svg>\n", svg->str);
    g_string_free(svg, TRUE);
}

void svg_text(GString *svg, double x, double y, const char *anchor, const char *text)
{
    g_autofree char *safe = format_markup(text);
    g_string_append_printf(svg, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor,
                           safe);
}

void svg_line(GString *svg, const char *class, double x1, double y1, double x2, double y2)
{
    g_string_append_printf(svg, "<line class=\"%s\" x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\"/>\n",
                           class, x1, y1, x2, y2);
}

void svg_marker(GString *svg, size_t style, double x, double y)
{
    static const char *const SHAPES[SVG_STYLES] = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
                                                   "m-4-4h8v8h-8z",
                                                   "m0-5l5 9h-10z",
                                                   "m0-5l5 5l-5 5l-5-5z",
                                                   "m0 5l5-9h-10z",
                                                   "m-4-4l8 8m0-8l-8 8"};
    g_string_append_printf(svg, "<path class=\"s%zu\" d=\"M%.1f %.1f%s\"/>\n", style % SVG_STYLES, x, y,
                           SHAPES[style % SVG_STYLES]);
}

/* Round values along the axis, about six of them. */
static GArray *ticks_of(const axis *a)
{
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(double));
    const double octaves = a->log ? log2(a->high / a->low) : 0;
    const double rough = (a->high - a->low) / 6, decade = pow(10, floor(log10(rough)));
    const double step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
    for (int i = 0; i < 64; i++) {
        const int whole_decades = octaves > 10 ? i : i / 3;
        double tick = (ceil(a->low / step) + i) * step + 0.0;
        if (a->sizes)
            tick = exp2(ceil(log2(a->low)) + i * ceil(octaves / 11));
        else if (octaves > 2)
            tick = pow(10, floor(log10(a->low)) + whole_decades) *
                   (octaves > 10 ? 1 : (double[]){1, 2, 5}[i % 3]);
        if (tick >= a->low && tick <= a->high)
            g_array_append_val(ticks, tick);
    }
    return ticks;
}

void svg_axis(GString *svg, const axis *a, bool horizontal, double near, double far, const char *label)
{
    g_autoptr(GArray) ticks = ticks_of(a);
    for (unsigned i = 0; i < ticks->len; i++) {
        const double tick = g_array_index(ticks, double, i), at = axis_at(a, tick);
        const char *text = a->sizes ? format_size(tick) : text_intern("%g", tick);
        if (horizontal) {
            svg_line(svg, "grid", at, near, at, far);
            svg_text(svg, at, near + 17, "middle", text);
        } else {
            svg_line(svg, "grid", near, at, far, at);
            svg_text(svg, near - 6, at + 4, "end", text);
        }
    }
    if (horizontal) {
        svg_line(svg, "rule", a->from, near, a->to, near);
        svg_text(svg, (a->from + a->to) / 2, near + 36, "middle", label);
        return;
    }
    svg_line(svg, "rule", near, a->from, near, a->to);
    g_string_append(svg, "<g transform=\"rotate(-90)\">");
    svg_text(svg, -(a->from + a->to) / 2, 14, "middle", label);
    g_string_append(svg, "</g>\n");
}
