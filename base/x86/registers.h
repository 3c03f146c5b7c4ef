/* The registers of x86-64: their numbers and their names. */
#pragma once
#include "base/x86/types.h"
#include <stdint.h>

/* A register's number is the same at every width. The flags count as three, since some instructions write
 * only one of them. All x87 and MMX registers count as one. */
enum {
    X86_NO_REGISTER = -1,
    X86_RAX = 0,
    X86_RCX,
    X86_RDX,
    X86_RBX,
    X86_RSP,
    X86_RBP,
    X86_RSI,
    X86_RDI,
    X86_R8,
    X86_R9,
    X86_FIRST_VECTOR = 16,
    X86_FIRST_MASK = 48,
    X86_CARRY = 56,
    X86_OVERFLOW,
    X86_OTHER_FLAGS,
    X86_X87,
    X86_REGISTERS,
};

typedef uint64_t register_set;
#define REGISTER(number) ((register_set)1 << (number))
#define X86_SCALARS (REGISTER(X86_FIRST_VECTOR) - 1)
#define X86_VECTORS (REGISTER(X86_FIRST_MASK) - REGISTER(X86_FIRST_VECTOR))
#define X86_MASKS (REGISTER(X86_CARRY) - REGISTER(X86_FIRST_MASK))
#define X86_FLAGS (REGISTER(X86_CARRY) | REGISTER(X86_OVERFLOW) | REGISTER(X86_OTHER_FLAGS))

#define X86_HIGH_VECTORS (X86_VECTORS & ~(REGISTER(X86_FIRST_VECTOR + 16) - 1))

static inline operand_kind x86_register_kind(int number)
{
    return number < X86_FIRST_VECTOR ? KIND_SCALAR : number < X86_FIRST_MASK ? KIND_VECTOR : KIND_MASK;
}

/* Those that can hold any operand of that kind. */
static inline register_set x86_registers_of_kind(operand_kind kind)
{
    const register_set all = kind == KIND_SCALAR   ? X86_SCALARS
                             : kind == KIND_VECTOR ? X86_VECTORS
                                                   : X86_MASKS;
    return all & ~REGISTER(X86_RSP) & ~REGISTER(X86_FIRST_MASK);
}

/* rbx, rsp, rbp, and r12 to r15 */
#define X86_KEPT_BY_CALLEES                                                                                  \
    (REGISTER(X86_RBX) | REGISTER(X86_RSP) | REGISTER(X86_RBP) | (register_set)0xf << 12)

/* The registers that hold a call's first integer arguments and its first floating-point or vector ones. */
enum { X86_INTEGER_ARGUMENTS = 6, X86_FLOAT_ARGUMENTS = 8 };

static inline int x86_integer_argument(unsigned index)
{
    static const int ORDER[X86_INTEGER_ARGUMENTS] = {X86_RDI, X86_RSI, X86_RDX, X86_RCX, X86_R8, X86_R9};
    return ORDER[index];
}

static inline register_set x86_arguments(unsigned integers, unsigned floats)
{
    register_set set = (REGISTER(floats) - 1) << X86_FIRST_VECTOR;
    for (unsigned i = 0; i < integers; i++)
        set |= REGISTER(x86_integer_argument(i));
    return set;
}

#define X86_RESULTS (REGISTER(X86_RAX) | REGISTER(X86_RDX) | REGISTER(X86_FIRST_VECTOR))

/* As AT&T syntax spells it at that width: "%r8d", "%ymm3". Interned. */
const char *x86_register_name(int number, unsigned bits);

/* The number of the register that AT&T syntax spells so, or X86_NO_REGISTER. `bits` may be NULL. */
int x86_register_parse(const char *name, unsigned *bits);

/* The widths at which a register of that kind can be named, with spaces between: "xmm ymm zmm". */
const char *x86_width_names(operand_kind kind);

/* A register, or an asm statement's %[name], at one of those widths. Anything else gets ".WIDTH". Interned.
 */
const char *x86_at_width(const char *operand, const char *width);

/* Registers that no instruction uses implicitly, and that every encoding can name. `index` counts round. */
unsigned x86_plain_registers(operand_kind kind);
int x86_plain_register(operand_kind kind, unsigned index);

/* A register that instructions use implicitly, and that a description may therefore ask for. */
typedef struct {
    int number;
    const char *constraint;
} fixed_register;

/* By its name at any width, with or without the %. A miss gets an error that only suggests a name. */
const fixed_register *x86_fixed_register(const char *name, operand_kind kind, GError **error);

/* All plain and fixed registers. */
register_set x86_sample_registers(bool masks);

/* An asm statement's list of clobbers for these registers and the flags. */
char *x86_clobber_list(register_set registers);
