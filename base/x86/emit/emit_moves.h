/* The assembly round a site that pisa puts into finished code. None of it changes the flags, unless it says
 * so. */
#pragma once
#include "base/x86/decode.h"
#include "base/x86/emit/emit.h"

/* To a register, from another or from that many bits of memory. */
void x86_emit_move(GString *out, const char *from, unsigned bits, const char *to);

/* Appends what keeps a register in the thread's link, and what brings it back. */
void x86_emit_saving(GString *save, GString *restore, int number, unsigned vector_bits);

/* Whether that instruction is such a store. */
bool x86_is_saving(const x86_instruction *code, const char *statement);

/* Counts one use of a proposed instruction, and changes the flags. */
void x86_emit_use(GString *out);

void x86_emit_whereabouts(GString *out, unsigned function);

/* A site_emulator that runs `code`. Its array of site_operand has the registers that this uses. */
void x86_emit_emulator(GString *out, const char *label, const GArray *operands, const char *code);
