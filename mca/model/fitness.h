/* Whether a model's CPU has the instructions of some builds. llvm-mca gives figures either way. */
#pragma once
#include "mca/code_build.h"

/* The features that the regions of the builds need, as in needs.h. Interned. */
const char *builds_need(const GPtrArray *builds);

bool fitness_check(const llvm_tools *tools, const char *cpu, const GPtrArray *builds, GArray *warnings,
                   GError **error);
