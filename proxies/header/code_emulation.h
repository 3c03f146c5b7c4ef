/* An intrinsic as plain C. */
#pragma once
#include "proxies/header/code.h"

/* A build with PISA_EXPORT_EMULATION has a function of this name and the intrinsic's, for its detours to
 * call. */
#define EMULATOR_PREFIX "pisa_truth_"

/* pisa_emulate_INTRINSIC, and that function. */
void code_emulation(code *out, const instruction *proposed);
