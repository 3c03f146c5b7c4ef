/* A stand-in waits only for its operands, so it would not wait for state that an emulation keeps. */
#pragma once
#include "proxies/extension.h"

/* Refuses an extension with such an instruction. */
bool state_check(const description *extension, GError **error);
