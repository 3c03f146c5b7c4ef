/* One entry of a record's `results`. */
#pragma once
#include "pisa/results/result.h"
#include "base/support/json.h"

json_t *result_json(const result *r);

/* One more build, to an entry that has times. */
void result_json_add_samples(json_t *object, const char *label, const GArray *samples);
