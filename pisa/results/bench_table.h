/* What `pisa bench` finds. */
#pragma once
#include "pisa/results/result.h"

typedef struct {
    const char *label, *backend, *algorithm;
    const char *form; /* the stand-in of a projected row, or NULL */
    bool all_threads;
    GArray *samples;
    estimate ratio;   /* how many times as fast as the first row */
    double low, high; /* of an estimate: its band, as such ratios. Otherwise 0 */
} bench_row;

typedef struct {
    result *result;
    GArray *rows;
} bench_table;
