/* The assembly that each executable and library of a build has once: its build_link, and the constructor that
 * hands that to the runtime. */
#pragma once
#include "base/x86/emit/emit.h"

/* In a process that has no runtime, that constructor makes the folder `stray`, and ends the process. */
void x86_emit_link(GString *out, const char *stray);

/* For the first object of an executable: the code after it starts at that place in a cache line. */
void x86_emit_code_start(GString *out, uint64_t address);
