/* Zydis's own account of an instruction, for decode.c and operation.c. */
#pragma once
#include "base/x86/registers.h"
#include <Zydis/Zydis.h>

typedef struct {
    ZydisDecodedInstruction zydis;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
} x86_decoded;

bool x86_zydis_decode(const void *bytes, size_t available, x86_decoded *into);

/* X86_NO_REGISTER for the flags, and for any other that pisa does not follow. */
int8_t x86_number_of(ZydisRegister name);
