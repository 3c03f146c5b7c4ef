/* One entry of a record's `results`. */
#pragma once
#include "pisa/results/result.h"
#include "base/support/json.h"

json_t *result_json(const result *r);
