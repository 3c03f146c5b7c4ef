/* The assembly that has a function's calls timed in its thread's function_clock. */
#pragma once
#include "base/x86/emit/emit.h"

/* Symbols whose names begin so lie before and after it. */
#define X86_CLOCK_BEGINS "pisa.clock_begins."
#define X86_CLOCK_ENDS "pisa.clock_ends."

/* For the start of a function. It keeps every register, and changes the flags. It fills a cache line, so the
 * code after it stays aligned as it was. `number` must be unique in the unit. */
void x86_emit_clock(GString *out, unsigned number);
