/* A record's `ports`. */
#pragma once
#include "mca/ports.h"
#include "base/support/json.h"

/* Only the names of the tool and the model. */
json_t *model_json(const port_report *report);

json_t *ports_json(const port_report *report);
