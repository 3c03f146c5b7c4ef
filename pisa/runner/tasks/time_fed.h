/* Timing with FEED_RESTORED or FEED_PREPARED: each call gets a set of inputs, and is timed alone. The sets
 * are copied into the same arrays, which so stay in the caches that repeated calls would leave them in. */
#pragma once
#include "pisa/runner/subject.h"

void time_fed(subject *all);
