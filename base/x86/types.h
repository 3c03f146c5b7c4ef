/* The C types that an operand can have, and the asm constraints that reach their registers. */
#pragma once
#include "base/support/error.h"

/* The register file. A float or a double is in a vector register. */
typedef enum { KIND_VECTOR, KIND_MASK, KIND_SCALAR, KIND_IMMEDIATE, OPERAND_KINDS } operand_kind;

typedef struct {
    const char *name; /* in C */
    operand_kind kind;
    unsigned bits;
    const char *element; /* "float", "double", "half" or "bf16"; NULL for integers */
} operand_type;

/* The type of that name, or NULL with an error that suggests one. */
const operand_type *x86_type_find(const char *name, GError **error);

/* Whether it has lanes, as a float or a double has not. */
static inline bool x86_type_is_vector(const operand_type *type)
{
    return type->kind == KIND_VECTOR && type->bits >= 128;
}

/* The width at which a stand-in computes on it. A narrower write would merge with what the register held. */
unsigned x86_working_bits(const operand_type *type);

/* The integer type that fills a register at that width. */
const operand_type *x86_plain_type(operand_kind kind, unsigned bits);

/* The type in which an asm statement gets its values. Not every compiler has registers for 16-bit floats. */
const char *x86_type_for_asm(const operand_type *type);

/* Adds to `features` what the type's registers need, unless one there implies it. */
void x86_type_requires(const operand_type *type, GPtrArray *features);

/* The asm constraint for any register of that kind, and how many those are. */
const char *x86_constraint(operand_kind kind, bool avx512);
unsigned x86_allocatable(operand_kind kind, bool avx512);
