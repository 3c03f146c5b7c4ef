/* Reads an instruction's `hardware`. */
#pragma once
#include "proxies/reading/mapping.h"

/* The operands and the real form must have been read. */
bool hardware_key_read(const mapping *r, instruction *proposed);
