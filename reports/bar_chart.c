#include "reports/bar_chart.h"
#include "base/support/text.h"
#include "reports/svg.h"
#include <math.h>

static const double HEIGHT = 360, LEFT = 52, RIGHT = SVG_WIDTH - 8, LETTER = 7.2, LINE = 18;

/* The share of a group's room that its bars fill, and the least width of a bar with its figure on it. */
static const double FILLED = 0.8, ROOM_FOR_A_FIGURE = 22;

static const char *shortened(const char *text, double room)
{
    const long most = MAX(2, (long)(room / LETTER));
    return g_utf8_strlen(text, -1) <= most
               ? text
               : text_intern("%.*s…", (int)(g_utf8_offset_to_pointer(text, most - 1) - text), text);
}

static void draw_bar(GString *svg, size_t series, double x, double y, double width, double height)
{
    static const char *const COLOURS[] = {"#56b4e9", "#e69f00", "#009e73", "#cc79a7",
                                          "#0072b2", "#d55e00", "#999"};
    const size_t round = series / G_N_ELEMENTS(COLOURS);
    g_string_append_printf(
        svg, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" opacity=\"%.2f\"/>\n", x,
        y, width, height, COLOURS[series % G_N_ELEMENTS(COLOURS)], 1 / (1 + (double)round));
}

typedef struct {
    double x, y;
} pen;

/* Gives where the entry's mark goes. */
static pen add_to_legend(GString *svg, pen *at, const char *text)
{
    const char *shown = shortened(text, RIGHT - LEFT - 30);
    const double width = 30 + LETTER * (double)g_utf8_strlen(shown, -1);
    *at = at->x + width > RIGHT ? (pen){LEFT, at->y + LINE} : *at;
    svg_text(svg, at->x + 16, at->y + 4, "start", shown);
    at->x += width;
    return (pen){at->x - width, at->y};
}

/* Gives its bottom. */
static double draw_legend(GString *svg, const GPtrArray *series)
{
    pen at = {LEFT, 12};
    for (unsigned i = 0; i < series->len; i++) {
        const pen mark = add_to_legend(svg, &at, series->pdata[i]);
        draw_bar(svg, i, mark.x, mark.y - 6, 12, 12);
    }
    const pen whisker = add_to_legend(svg, &at, "where the truth should lie"),
              level = add_to_legend(svg, &at, "today");
    svg_line(svg, "rule", whisker.x + 6, whisker.y - 7, whisker.x + 6, whisker.y + 7);
    svg_line(svg, "mark", level.x - 2, level.y, level.x + 14, level.y);
    return at.y + LINE;
}

static void draw_figure(GString *svg, const axis *y, projection p, size_t series, double x, double width)
{
    const double middle = x + width / 2, cap = fmin(4, width / 4);
    if (isfinite(p.estimate))
        draw_bar(svg, series, x + 0.5, axis_at(y, fmax(1, p.estimate)), fmax(0.5, width - 1),
                 fmax(1.5, fabs(axis_at(y, p.estimate) - axis_at(y, 1))));
    if (!isfinite(p.low + p.high))
        return;
    svg_line(svg, "rule", middle, axis_at(y, p.low), middle, axis_at(y, p.high));
    svg_line(svg, "rule", middle - cap, axis_at(y, p.low), middle + cap, axis_at(y, p.low));
    svg_line(svg, "rule", middle - cap, axis_at(y, p.high), middle + cap, axis_at(y, p.high));
    if (isfinite(p.estimate) && width >= ROOM_FOR_A_FIGURE)
        g_string_append_printf(
            svg, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\" style=\"font-size:10px\">%.2f</text>\n",
            middle, axis_at(y, p.high) - 4, p.estimate);
}

static void draw_label(GString *svg, const char *text, double middle, double bottom, double room, bool slants)
{
    static const double SLANTED_ROOM = 110;
    g_string_append_printf(svg, "<g transform=\"translate(%.1f %.1f) rotate(%d)\">", middle,
                           bottom + (slants ? 12 : 18), slants ? -35 : 0);
    svg_text(svg, 0, 0, slants ? "end" : "middle", shortened(text, slants ? SLANTED_ROOM : room));
    g_string_append(svg, "</g>");
}

void chart_bars(document *doc, const char *title, const GPtrArray *groups, const GPtrArray *series,
                const GArray *bars)
{
    if (!doc->full || bars->len == 0)
        return;
    const double room = (RIGHT - LEFT) / groups->len, width = FILLED * room / series->len;
    bool slants = false;
    EACH (char, group, groups)
        slants |= LETTER * (double)g_utf8_strlen(group, -1) > room;
    GString *svg = svg_begin(title, HEIGHT);
    axis y = {1, 1, HEIGHT - (slants ? 80 : 28), draw_legend(svg, series) + 6};
    EACH_VALUE (projection, p, bars) {
        axis_include(&y, p->low);
        axis_include(&y, p->high);
    }
    axis_pad(&y);
    svg_axis(svg, &y, false, LEFT, RIGHT, "speedup");
    for (unsigned group = 0; group < groups->len; group++) {
        const double left = LEFT + room * group;
        for (unsigned i = 0; i < series->len; i++)
            draw_figure(svg, &y, g_array_index(bars, projection, group * series->len + i), i,
                        left + (1 - FILLED) / 2 * room + width * i, width);
        draw_label(svg, groups->pdata[group], left + room / 2, y.from, room, slants);
    }
    svg_line(svg, "grid", RIGHT - room, y.from, RIGHT - room, y.to);
    svg_line(svg, "mark", LEFT, axis_at(&y, 1), RIGHT, axis_at(&y, 1));
    svg_end(doc, svg, title);
}
