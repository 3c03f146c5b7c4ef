/* One line for each build of each result, with the same columns for every command. */
#pragma once
#include "base/support/json.h"

char *report_csv(const json_t *record);
