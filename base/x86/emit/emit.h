/* The assembly that pisa writes, in AT&T syntax: the calls of hooks.h, and a few single instructions. */
#pragma once
#include "base/x86/emit/hooks.h"

/* The sections of a link's two tables. */
#define X86_SITES_SECTION "pisa_detours"
#define X86_REPLAYS_SECTION "pisa_replays"

/* A field of the running thread's thread_link, as an operand. Interned. */
#define X86_OF_THREAD(field) x86_thread_operand(offsetof(thread_link, field))
const char *x86_thread_operand(size_t offset);

/* Calls the runtime's step handler with a number, or with the value of a register. */
void x86_emit_step(GString *out, int32_t token);
void x86_emit_step_with(GString *out, int number);

/* Calls the runtime's probe handler; the second leaves it data for hooks_probe_data. */
void x86_emit_probe(GString *out, int32_t token);
void x86_emit_probe_with(GString *out, int32_t token, const void *data, size_t bytes);

/* Keeps a function in the link for as long as the code here is. It adds no byte. */
void x86_emit_need_for(GString *out, const char *function);

/* The registers that give the length of a memcpy or its like, and the count of a repeated instruction. */
enum { X86_LENGTH_ARGUMENT = X86_RDX, X86_REPEAT_COUNT = X86_RCX };

/* What an instruction does with the memory that an operand points to. */
typedef enum { MEMORY_NONE, MEMORY_READ, MEMORY_WRITE } memory_use;

/* One operand of a site. `place` is a register, an immediate, or the address of a load that was folded in. */
typedef struct {
    bool output;
    unsigned bits;
    const char *place;
    memory_use memory;
} site_operand;

/* The instruction that moves the operand to or from memory, and its register as that names it. */
const char *x86_move_mnemonic(const site_operand *item);
const char *x86_moved_register(const site_operand *item);

/* What is written between these two goes in a section of its own, so the code around it stays as it is. It
 * starts at `label`, and ends with a jump to `target`. */
void x86_emit_aside(GString *out, const char *label);
void x86_emit_aside_end(GString *out, const char *target);

/* Starts the detour for the code between two labels. x86_emit_aside_end ends it. */
typedef enum { DETOUR_OF_SITE, DETOUR_OF_REPLAYED_SITE, DETOUR_OF_REPLAY } detour_kind;
void x86_emit_detour_start(GString *out, detour_kind kind, const char *start, const char *end);

/* A detour saves the inputs among an array of site_operand, and then calls `emulator` on them, which gives
 * the outputs. Between the two the stack pointer is lower than at the site. */
void x86_emit_save_inputs(GString *out, const GArray *operands);
void x86_emit_emulation(GString *out, const char *emulator, const GArray *operands);

/* Padding at the start of a site of that size, so that a jump to its detour fits. */
void x86_emit_room_for_jump(GString *out, size_t site_bytes);

/* An instruction that always or never jumps, and has room for a jump to a detour. Interned. */
const char *x86_fixed_jump(bool taken, bool carry_is_clear, const char *target);

/* Gives a register a harmless value: zeros for a vector, ones for a mask, and 1 for a scalar. */
void x86_emit_harmless_value(GString *out, int number);

/* The start of an instruction that copies a register of that type, and of one that takes several cycles in
 * one µop. A source and a destination complete each. */
const char *x86_copy_mnemonic(const operand_type *type);
const char *x86_delay_mnemonic(const operand_type *type);
