/* The build of padded stand-ins is compiled once, and the others are made by rewriting its sites. So each of
 * its asm statements, a shell, declares whatever any stand-in needs. The lean ones have a shell of their
 * own, so as not to lose registers to temps that they do not use. */
#pragma once
#include "proxies/hardware/design.h"

/* For designs of the same extensions. Gives each instruction a shell with the first design's padded stand-in,
 * and a proxy and a cautious form if its description has no proxy. */
bool shells_make(const GPtrArray *designs, const char *cc, GError **error);

/* Whether the padded ones' shell would cost the lean ones anything, so that they must be compiled apart. */
bool shell_burdens_lean(const instruction *proposed);
