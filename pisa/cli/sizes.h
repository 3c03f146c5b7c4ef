/* The value of --size. */
#pragma once
#include "base/support/error.h"

/* Appends the sizes in "4096", "2^14", "2^10..2^17" or a list of those. */
bool sizes_parse(const char *text, GArray *sizes, GError **error);
