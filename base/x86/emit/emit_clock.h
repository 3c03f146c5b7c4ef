/* The assembly that times a function's calls in its build's function_clock. It keeps every register, and
 * changes the flags. `number` must be unique in the unit. */
#pragma once
#include "base/x86/emit/emit.h"

/* Symbols whose names begin so lie before and after it. */
#define X86_CLOCK_BEGINS "pisa.clock_begins."
#define X86_CLOCK_ENDS "pisa.clock_ends."

void x86_emit_clock_start(GString *out, unsigned number);
void x86_emit_clock_stop(GString *out, unsigned number);

/* The present time, in the clock's ticks. */
static inline uint64_t x86_ticks(void)
{
    return __builtin_ia32_rdtsc();
}
