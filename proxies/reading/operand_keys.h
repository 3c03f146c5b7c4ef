/* The keys of an instruction that declare its operands, and say more of them. */
#pragma once
#include "proxies/reading/mapping.h"

/* `intrinsic`, `memory`, `elements`, `lane_bits`, `tied` and `fold`: all that `syntax` rests on. */
bool operand_keys_declare(const mapping *r, instruction *proposed);

/* `temps`, `registers` and `range`. */
bool operand_keys_refine(const mapping *r, instruction *proposed);
