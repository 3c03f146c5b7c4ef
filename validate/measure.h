/* How wrong a projection was. Error is (real - projected) / real in percent: positive is too hopeful. */
#pragma once
#include "support/json.h"

/* From the result's samples of real, real_again, proxy and cautious, sets error_percent, noise_percent,
 * band_width and inside_band. */
void measure_error(json_t *result);

/* Cases, mean and worst error, how often the band held, and its median width. */
json_t *measure_summary(const json_t *results);
