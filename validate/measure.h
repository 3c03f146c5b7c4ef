/* How wrong a projection was. Error is (real - projected) / real in percent: positive is too hopeful. */
#pragma once
#include "pisa/estimate/band.h"

typedef struct {
    estimate proxy, cautious, best;
    double least, most; /* the ends of the band */
    estimate noise;     /* the real build against itself */
    double band_width;  /* in percentage points */
    bool inside_band;
    bool only_bounds; /* there is no estimate, and `best` is the band's worse end */
} case_error;

/* From the samples of builds that were timed together. */
case_error measure_error(const GArray *real, const GArray *real_again, projected_samples projected);

typedef struct {
    unsigned cases, inside_band;
    double mean_band_width, median_band_width;
    double mean_error, median_error; /* of the estimate, without their signs */
    double mean_proxy_error;         /* of the proxy alone */
    double worst_error;
    unsigned worst; /* its index */
} error_summary;

/* Of an array of case_error. */
error_summary measure_summary(const GArray *errors);
