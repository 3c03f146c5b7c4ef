/* The values of --latency and --throughput. */
#pragma once
#include "base/support/error.h"

/* Adds the cycles in "0.5", "2..12" or a list of those, and leaves them in order, each once. */
bool cycles_parse(const char *option, const char *text, double least, GArray *cycles, GError **error);
