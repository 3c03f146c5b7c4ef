/* Charts as SVG that stands alone or sits in a page. Shapes and dashes carry the meaning, and colour only
 * helps. */
#pragma once
#include "reports/document.h"
#include "reports/format.h"

/* ---- Rows, each a band between two estimates ---- */

typedef struct {
    const char *label;
    const char *headline; /* the name of the figure that leads */
    estimate leading;
    double from, to;
} band_row;

/* `label` must outlast the rows. `figures` are those of a speedup or an error; without a band, nothing is
 * added. */
void band_rows_add(GArray *rows, const char *label, const json_t *record, const json_t *figures);

/* `reference` gets a line: 1 for a speedup, 0 for an error. */
void chart_bands(document *doc, const char *title, const char *axis, const GArray *rows, double reference);

/* ---- Series of points ---- */

typedef struct {
    const char *x_axis, *y_axis;
    bool log_x, log_y;
    bool sizes;     /* x is a size, with ticks at powers of two */
    bool diagonal;  /* unjoined points, and the line y = x */
    double level;   /* a horizontal line, or NAN */
    json_t *series; /* {name: [[x, y], ...]} */
    json_t *marks;  /* {name: x}, vertical lines */
} plot;

plot *plot_new(const char *x_axis, const char *y_axis);
void plot_free(plot *p);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(plot, plot_free)

/* A point that is not finite is left out. */
void plot_point(plot *p, const char *series, double x, double y);

/* Draws nothing unless some series has two points. */
void chart_plot(document *doc, const char *title, const plot *p);
