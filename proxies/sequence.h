/* A sequence of `replaces`, as a flow of data from an instruction's inputs to its outputs. */
#pragma once
#include "base/support/limits.h"
#include "base/x86/operation.h"

/* An input, by its operand's index; or a result of an earlier step, as x86_result_index counts them. */
typedef struct {
    bool is_input;
    unsigned index; /* of the operand or the step */
    int result;
} sequence_value;

typedef struct {
    x86_operation operation;
    sequence_value sources[X86_MOST_SOURCES];
    const char *immediate; /* "bits" or "(64 - bits)"; NULL if it has none, or a plain number. Interned */
    const char *text;      /* as it was written; interned */
} sequence_step;

/* Copies are no steps. */
typedef struct {
    unsigned count;
    sequence_step steps[LIMIT_SEQUENCE];
    sequence_value outputs[LIMIT_OPERANDS]; /* by operand */
    unsigned input_bits[LIMIT_OPERANDS];    /* the most that any step reads of each */
} sequence_graph;
