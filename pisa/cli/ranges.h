/* Options whose value is a list of numbers and ranges. */
#pragma once
#include "base/support/error.h"

/* Appends the sizes in "4096", "2^14", "2^10..2^17" or a list of those. */
bool sizes_parse(const char *text, GArray *sizes, GError **error);

/* Adds the cycles in "0.5", "2..12" or a list of those, and leaves them in order, each once. */
bool cycles_parse(const char *option, const char *text, double least, GArray *cycles, GError **error);
