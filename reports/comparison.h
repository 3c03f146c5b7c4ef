/* A user's figures for other hardware, from CSV as a spreadsheet saves it. docs/command.md gives the columns.
 */
#pragma once
#include "support/json.h"

/* An array of {name, kernel, size, ns, per}, where `per` is "call", "unit" or a unit's name. */
json_t *comparison_parse(const char *path, const char *text, GError **error);
