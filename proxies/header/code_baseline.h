/* An instruction's baseline, as a function of the generated header. */
#pragma once
#include "proxies/header/code.h"

/* Defines the intrinsic as that, or as the emulation if it has no baseline. */
void code_baseline(code *out, const instruction *proposed);
