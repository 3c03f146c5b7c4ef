/* Figures and names as every report spells them. A figure that is missing shows as a dash. They are interned,
 * so nobody frees them. */
#pragma once
#include "base/support/json.h"
#include "base/support/stats.h"

estimate estimate_from_json(const json_t *object);

const char *format_figure(double value);       /* three significant digits, or all before the point */
const char *format_count(double value);        /* 65,536 */
const char *format_size(double n);             /* 2^14, or 1000 */
const char *format_ratio(const json_t *ratio); /* 2.02× ± 0.02 */
const char *format_host(const json_t *record); /* AMD EPYC (Zen 5), 3.46 GHz   gcc 12.2.0 */
double format_margin(estimate e);              /* the longer side of its interval */

/* A speedup's estimate, which is NAN where there are only bounds, and its band. */
typedef struct {
    double estimate, low, high;
} projection;

projection projection_from_json(const json_t *speedup);
bool projection_has_width(projection p); /* at two decimals */
const char *format_band(projection p);   /* 2.02× to 3.03× */

/* 3.03× (2.02× to 3.03×); or the band alone, where it has no width or there is no estimate. */
const char *format_projection(projection p);
const char *format_speedup(const json_t *speedup);

/* "own_baseline" as "own baseline". */
const char *format_label(const char *key);

/* "latency 4 throughput 0.5" for a result on a design map; otherwise NULL. */
const char *format_design(const json_t *result);

/* The kernel, with whatever tells its results apart besides the size. */
const char *format_result_name(const json_t *result);

/* One of the traits that a result's `builds` gives. */
bool build_has(const json_t *result, const char *build, const char *trait);

/* Text made safe for HTML and SVG. */
char *format_markup(const char *text);

/* Valid UTF-8 with control characters replaced, but for line feeds if `lines`. */
char *format_printable(const char *text, bool lines);
