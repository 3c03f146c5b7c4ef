/* The keys of an instruction, in the order in which they must be read. */
#pragma once
#include "proxies/reading/mapping.h"

/* `intrinsic`, `memory`, `elements`, `lane_bits`, `tied` and `fold`: all that `syntax` rests on. */
bool operand_keys_declare(const mapping *r, instruction *proposed);

/* `temps`, `registers` and `range`. */
bool operand_keys_refine(const mapping *r, instruction *proposed);

/* `hardware`, after the real form. */
bool hardware_key_read(const mapping *r, instruction *proposed);
