/* Judges the sequences of `replaces`, and finds their flow of data. */
#pragma once
#include "proxies/extension.h"

/* Their effects must be known, and they must assemble. */
bool sequences_decode(const GPtrArray *extensions, const char *cc, GError **error);
