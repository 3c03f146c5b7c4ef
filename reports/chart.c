#include "reports/chart.h"
#include "base/support/text.h"
#include "reports/svg.h"
#include <math.h>

enum { MAX_LABEL = 40 };
static const unsigned ROW = 24, LETTER = 8, PLOT_HEIGHT = 300, LEGEND_COLUMN = 190;

void band_rows_add(GArray *rows, const char *label, const json_t *record, const json_t *figures)
{
    const char *headline = field_text(record, "headline");
    const band_row added = {label, headline, estimate_from_json(field(figures, headline)),
                            field_number(figures, "band.low"), field_number(figures, "band.high")};
    if (isfinite(added.from + added.to))
        g_array_append_val(rows, added);
}

static void draw_estimate(GString *svg, const axis *x, estimate e, size_t style, double y)
{
    if (!isfinite(e.value))
        return;
    const double ends[] = {axis_at(x, e.low), axis_at(x, e.high)};
    if (isfinite(e.low + e.high)) {
        svg_line(svg, "rule", ends[0], y, ends[1], y);
        for (int i = 0; i < 2; i++)
            svg_line(svg, "rule", ends[i], y - 7, ends[i], y + 7);
    }
    svg_marker(svg, style, axis_at(x, e.value), y);
}

static void draw_band_legend(GString *svg, const char *headline, double reference)
{
    svg_line(svg, "rule", 8, 12, 28, 12);
    svg_marker(svg, 0, 18, 12);
    svg_text(svg, 34, 16, "start", text_intern("%s, with the timing's noise", headline));
    svg_line(svg, "band", 260, 12, 284, 12);
    svg_text(svg, 290, 16, "start", "where the truth should lie");
    svg_line(svg, "mark", 490, 4, 490, 20);
    svg_text(svg, 498, 16, "start", reference > 0 ? "no gain" : "no error");
}

void chart_bands(document *doc, const char *title, const char *axis_label, const GArray *rows,
                 double reference)
{
    if (!doc->full || rows->len == 0)
        return;
    const band_row *all = (const void *)rows->data;
    axis x = {reference, reference, 0, SVG_WIDTH - 16};
    for (unsigned i = 0; i < rows->len; i++) {
        const double values[] = {all[i].leading.low, all[i].leading.value, all[i].leading.high, all[i].from,
                                 all[i].to};
        for (size_t k = 0; k < G_N_ELEMENTS(values); k++)
            axis_include(&x, values[k]);
        x.from = fmax(x.from, 16 + LETTER * (double)MIN(g_utf8_strlen(all[i].label, -1), MAX_LABEL));
    }
    axis_pad(&x);
    const double top = 30, bottom = top + ROW * (double)rows->len;
    GString *svg = svg_begin(title, bottom + 46);
    draw_band_legend(svg, all->headline, reference);
    svg_axis(svg, &x, true, bottom, top, axis_label);
    svg_line(svg, "mark", axis_at(&x, reference), top, axis_at(&x, reference), bottom);
    for (unsigned i = 0; i < rows->len; i++) {
        const double y = top + ROW * (i + 0.5);
        g_autofree char *label =
            g_utf8_substring(all[i].label, 0, MIN(g_utf8_strlen(all[i].label, -1), MAX_LABEL));
        svg_text(svg, x.from - 8, y + 4, "end", label);
        svg_line(svg, "band", axis_at(&x, all[i].from), y, axis_at(&x, all[i].to), y);
        draw_estimate(svg, &x, all[i].leading, 0, y);
    }
    svg_end(doc, svg, title);
}

plot *plot_new(const char *x_axis, const char *y_axis)
{
    plot *p = g_new(plot, 1);
    *p = (plot){text_keep(x_axis), text_keep(y_axis), .level = (double)NAN, .series = json_object(),
                .marks = json_object()};
    return p;
}

void plot_free(plot *p)
{
    json_decref(p->series);
    json_decref(p->marks);
    g_free(p);
}

void plot_point(plot *p, const char *series, double x, double y)
{
    if (isfinite(x) && isfinite(y))
        append_to(p->series, series, json_pack("[ff]", x, y));
}

static double coordinate(const json_t *point, size_t which)
{
    return json_number_value(json_array_get(point, which));
}

static void draw_series(GString *svg, const plot *p, const axis *x, const axis *y)
{
    static const char *const DASHES[] = {"none", "7 4", "2 3", "9 3 2 3"};
    const char *name;
    json_t *points;
    size_t style = 0;
    json_object_foreach (p->series, name, points) {
        const size_t legend_row = style / 3;
        const double left = x->from + LEGEND_COLUMN * (double)(style % 3),
                     line = 12 + 18 * (double)legend_row;
        svg_marker(svg, style, left + 10, line);
        svg_text(svg, left + 26, line + 4, "start", name);
        for (int in_legend = 0; in_legend < 2 && !p->diagonal; in_legend++) {
            g_string_append_printf(svg, "<polyline class=\"s%zu\" stroke-dasharray=\"%s\" points=\"",
                                   style % SVG_STYLES, DASHES[style % G_N_ELEMENTS(DASHES)]);
            if (in_legend)
                g_string_append_printf(svg, "%.1f,%.1f %.1f,%.1f", left - 2, line, left + 22, line);
            EACH_JSON (point, in_legend ? NULL : points)
                g_string_append_printf(svg, "%.1f,%.1f ", axis_at(x, coordinate(point, 0)),
                                       axis_at(y, coordinate(point, 1)));
            g_string_append(svg, "\"/>\n");
        }
        EACH_JSON (point, points)
            svg_marker(svg, style, axis_at(x, coordinate(point, 0)), axis_at(y, coordinate(point, 1)));
        style++;
    }
}

void chart_plot(document *doc, const char *title, const plot *p)
{
    const size_t legend_rows = (json_object_size(p->series) + 2) / 3;
    const double top = 26 + 18 * (double)legend_rows, bottom = top + PLOT_HEIGHT;
    axis x = {HUGE_VAL, -HUGE_VAL, 64, SVG_WIDTH - 16, p->log_x || p->sizes, p->sizes};
    axis y = {HUGE_VAL, -HUGE_VAL, bottom, top, p->log_y};
    const char *name;
    json_t *value;
    size_t longest = 0;
    json_object_foreach (p->series, name, value) {
        longest = MAX(longest, json_array_size(value));
        EACH_JSON (point, value)
            for (size_t k = 0; k < 2; k++) {
                axis_include(k ? &y : &x, coordinate(point, k));
                axis_include(k ? &x : &y, p->diagonal ? coordinate(point, k) : (double)NAN);
            }
    }
    if (!doc->full || longest < 2)
        return;
    axis_include(&y, p->level);
    axis_include(&y, 0);
    axis_pad(&x);
    axis_pad(&y);

    GString *svg = svg_begin(title, bottom + 46);
    svg_axis(svg, &x, true, bottom, top, p->x_axis);
    svg_axis(svg, &y, false, x.from, x.to, p->y_axis);
    if (p->diagonal)
        svg_line(svg, "mark", x.from, bottom, x.to, top);
    if (isfinite(p->level))
        svg_line(svg, "mark", x.from, axis_at(&y, p->level), x.to, axis_at(&y, p->level));
    json_object_foreach (p->marks, name, value)
        if (json_number_value(value) > x.low && json_number_value(value) < x.high) {
            const double at = axis_at(&x, json_number_value(value));
            svg_line(svg, "mark", at, top, at, bottom);
            svg_text(svg, at, top - 5, at > SVG_WIDTH - 60 ? "end" : "middle", name);
        }
    draw_series(svg, p, &x, &y);
    svg_end(doc, svg, title);
}
