/* The time that a kernel's arrays take to pass through the core, whatever it computes. */
#pragma once
#include "pisa/harness/arrays/arena.h"

/* Nanoseconds to read every line of the inputs and rewrite every line of the outputs, which stay as they are.
 * 0 if they fit in the first cache. */
double stream_time(const arena *arrays);
