/* Hand-written stand-ins that wait for their own outputs on this host, which no table may know of. */
#pragma once
#include "proxies/hardware/gauge.h"

/* Gives the gauge's new loops their times. */
typedef bool loop_timer(gauge *g, void *context, GError **error);

/* Measures each, and fills in the instructions' `waits`. */
bool waits_find(gauge *g, const GPtrArray *extensions, const char *cc, loop_timer *time_loops, void *context,
                GError **error);
