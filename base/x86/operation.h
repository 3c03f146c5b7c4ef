/* An instruction as a step in a flow of data. Spellings of one operation get one name: VEX and SSE, a lea
 * that only adds or shifts, a rotation either way. */
#pragma once
#include "base/x86/decode.h"

enum { X86_MOST_SOURCES = 6, X86_MOST_RESULTS = 2, X86_IN_MEMORY = 63 };

/* A register, one of the three groups of flags, or the instruction's memory operand. */
typedef struct {
    int number;
    unsigned bits;
} x86_place;

typedef struct {
    const char *name; /* "pxor"; interned. NULL for one that can be no part of a sequence */
    bool commutes;    /* its first two sources */
    bool copies;      /* it only moves a register to another */
    bool leftwards;   /* of a rotation */

    unsigned source_count, result_count;
    x86_place sources[X86_MOST_SOURCES], results[X86_MOST_RESULTS]; /* no result is flags */
    bool has_immediate;
    int64_t immediate;

    /* How to write it, if it is plain: one result from its visible operands, without flags or masks. */
    const char *mnemonic; /* or NULL */
    bool in_place;        /* its first source must be in its result's register */

    /* Of any instruction */
    register_set reads, writes, may_keep, addressing;
    bool stores;
} x86_operation;

x86_operation x86_operation_at(const void *bytes, size_t available);

/* For code that is no operation, such as a site or a call. */
x86_operation x86_operation_opaque(const x86_instruction *facts, unsigned count);

/* Of its first result, or else of its first source. */
static inline unsigned x86_operation_bits(const x86_operation *op)
{
    return op->result_count ? op->results[0].bits : op->sources[0].bits;
}
