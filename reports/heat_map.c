#include "reports/heat_map.h"
#include "reports/svg.h"
#include <math.h>

static const int LEFT = 72, TOP = 30, CELL_HEIGHT = 26, WIDEST_CELL = 138, NARROWEST_FOR_A_FIGURE = 36;

#define BREAK_EVEN "stroke=\"currentColor\" stroke-width=\"3\" stroke-linecap=\"square\""
#define FRAME "fill=\"none\" stroke=\"currentColor\" stroke-width=\"2\" stroke-dasharray=\"4 3\""

typedef struct {
    double x, y, width, height;
} box;

static double speedup_at(const heat_map *map, unsigned index)
{
    return g_array_index(map->speedups, double, index);
}

static box cell_box(const heat_map *map, unsigned index)
{
    const unsigned columns = map->xs->len;
    g_assert(columns > 0);
    const unsigned line = index / columns, column = index % columns;
    const double width = fmin(WIDEST_CELL, (SVG_WIDTH - 16.0 - LEFT) / columns);
    return (box){LEFT + width * column, TOP + CELL_HEIGHT * (double)line, width, CELL_HEIGHT};
}

static void draw_box(GString *svg, box b, const char *attributes)
{
    g_string_append_printf(svg, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" %s/>\n", b.x, b.y,
                           b.width, b.height, attributes);
}

static void draw_break_even(GString *svg, double x, double y, double across, double down)
{
    g_string_append_printf(svg, "<path d=\"M%.1f %.1fl%.1f %.1f\" " BREAK_EVEN "/>\n", x, y, across, down);
}

/* A gain is blue and a loss orange, each the stronger the farther it is from 1. */
static void draw_cells(GString *svg, const heat_map *map)
{
    double farthest = 0.1;
    EACH_VALUE (double, speedup, map->speedups)
        farthest = fmax(farthest, fabs(log(*speedup)));
    for (unsigned i = 0; i < map->speedups->len; i++) {
        const double speedup = speedup_at(map, i);
        const box b = cell_box(map, i);
        if (!(speedup > 0))
            continue;
        g_autofree char *figure = g_strdup_printf("%.2f", speedup);
        g_autofree char *paint =
            g_strdup_printf("fill=\"%s\" opacity=\"%.2f\"", speedup > 1 ? "#3b82c4" : "#d9730d",
                            0.65 * fabs(log(speedup)) / farthest);
        draw_box(svg, b, paint);
        if (b.width >= NARROWEST_FOR_A_FIGURE)
            svg_text(svg, b.x + b.width / 2, b.y + b.height / 2 + 4, "middle", figure);
    }
}

static void draw_borders(GString *svg, const heat_map *map)
{
    const unsigned columns = map->xs->len;
    for (unsigned i = 0; i < map->speedups->len; i++) {
        const bool gains = speedup_at(map, i) > 1;
        const box b = cell_box(map, i);
        if (i % columns > 0 && gains != (speedup_at(map, i - 1) > 1))
            draw_break_even(svg, b.x, b.y, 0, b.height);
        if (i >= columns && gains != (speedup_at(map, i - columns) > 1))
            draw_break_even(svg, b.x, b.y, b.width, 0);
    }
}

static void draw_labels(GString *svg, const heat_map *map, double bottom)
{
    const unsigned columns = map->xs->len;
    for (unsigned i = 0; i < columns; i++) {
        const box b = cell_box(map, i);
        g_autofree char *text = g_strdup_printf("%.3g", g_array_index(map->xs, double, i));
        svg_text(svg, b.x + b.width / 2, bottom + 17, "middle", text);
    }
    for (unsigned i = 0; i < map->ys->len; i++) {
        g_autofree char *text = g_strdup_printf("%.3g", g_array_index(map->ys, double, i));
        svg_text(svg, LEFT - 8, cell_box(map, i * columns).y + CELL_HEIGHT / 2.0 + 4, "end", text);
    }
    svg_text(svg, LEFT + cell_box(map, 0).width * columns / 2, bottom + 36, "middle", map->x_axis);
    g_string_append(svg, "<g transform=\"rotate(-90)\">");
    svg_text(svg, -(TOP + bottom) / 2, 20, "middle", map->y_axis);
    g_string_append(svg, "</g>\n");
}

void chart_heat_map(document *doc, const char *title, const heat_map *map)
{
    if (!doc->full || map->speedups->len < 2 || map->speedups->len != map->xs->len * map->ys->len)
        return;
    const double bottom = TOP + CELL_HEIGHT * (double)map->ys->len;
    GString *svg = svg_begin(title, bottom + 46);
    draw_cells(svg, map);
    draw_borders(svg, map);
    draw_labels(svg, map, bottom);
    draw_break_even(svg, LEFT, 12, 20, 0);
    svg_text(svg, LEFT + 28, 16, "start", "break-even");
    if (map->framed >= 0) {
        const box b = cell_box(map, (unsigned)map->framed);
        draw_box(svg, (box){b.x + 3, b.y + 3, fmax(1, b.width - 6), b.height - 6}, FRAME);
        draw_box(svg, (box){LEFT + 130, 5, 20, 14}, FRAME);
        svg_text(svg, LEFT + 158, 16, "start", map->frame_legend);
    }
    svg_end(doc, svg, title);
}
