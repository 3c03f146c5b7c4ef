/* Gives a record of an earlier pisa the keys that views rely on. It changes none that the record has. */
#pragma once
#include "base/support/json.h"

void record_migrate(json_t *record);
