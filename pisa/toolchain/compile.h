/* From a build's sources to its units of assembly. */
#pragma once
#include "pisa/toolchain/build.h"

/* Compiles them side by side. An error is reported for the first build that has it. */
bool builds_compile(const GPtrArray *builds, GError **error);
