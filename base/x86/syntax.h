/* The little that must be known of assembly text before it can be assembled and decoded: where its prefixes,
 * labels and operands are. What an instruction does is in decode.h. */
#pragma once
#include "base/x86/registers.h"

bool x86_is_prefix(const char *word);

/* Whether the prefix changes what the instruction does, or which CPUs have it. */
bool x86_prefix_matters(const char *word);

/* Whether a prefix that a disassembler spells out is only padding or a hint. */
bool x86_prefix_pads(const char *word);

/* Whether the word, in lower case and without a %, names a register of any kind. */
bool x86_is_register(const char *word);

/* The places that Intel's IACA marks with instructions that do nothing useful. */
typedef enum { MARKER_NONE, MARKER_BEGIN, MARKER_END } x86_marker;

/* The marker that starts at these bytes, with its `length`. */
x86_marker x86_marker_at(const char *bytes, size_t available, size_t *length);

/* The bytes that end such a marker, which a disassembler shows as a nop with two prefixes. */
#define X86_MARKER_TAIL ".byte 0x64, 0x67, 0x90"

/* Stands where a listing shows bytes that are no instruction. */
#define X86_NO_INSTRUCTION ".byte 0x06"

enum { X86_NOP_BYTE = 0x90 };

/* Whether the instruction's operand is a place in the code. */
bool x86_takes_label(const char *mnemonic);

/* Whether the jump can be given any other target. Some reach only 127 bytes. */
bool x86_jump_reaches_far(const char *mnemonic);

/* Whether these operands start a sequence that finds a thread's variable. The linker expects it unbroken, up
 * to its call. */
bool x86_starts_tls_sequence(const char *operands);

/* Whether one operand in AT&T syntax is of that type. With `memory`, it may also be an address. */
bool x86_operand_fits(const char *word, const operand_type *type, bool memory);

/* Drops a write mask of k0, which the syntax of a proposed instruction may use to say "no mask". */
void x86_drop_empty_masks(GString *assembly);

/* At the commas outside brackets, and without the spaces round each. */
GPtrArray *x86_split_operands(const char *text);

/* Those that an operand in AT&T syntax names. */
register_set x86_registers_in(const char *operand);
