/* The build of padded stand-ins is compiled once, and the others are made by rewriting its sites. So each of
 * its asm statements, a shell, declares whatever any stand-in needs. */
#pragma once
#include "proxies/hardware/design.h"

/* For designs of the same extensions. Gives each instruction a shell with the first design's padded stand-in,
 * and a proxy and a cautious form if its description has no proxy. */
bool shells_make(const GPtrArray *designs, const char *cc, GError **error);
