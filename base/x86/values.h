/* Which value each register holds, as a run of operations goes by. A copy holds its source's value too. */
#pragma once
#include "base/x86/operation.h"

/* What an operation left in a place. Operations count from 1, and 0 stands for all before them. */
typedef struct {
    unsigned made_by;
    int number;
} x86_value;

static inline bool x86_same_value(x86_value a, x86_value b)
{
    return a.made_by == b.made_by && a.number == b.number;
}

typedef struct {
    x86_value written;    /* as it was last written */
    x86_value copied;     /* what that was a copy of */
    unsigned copied_bits; /* or 0 */
} x86_held;

typedef struct {
    x86_held in[X86_REGISTERS];
} x86_values;

void x86_values_start(x86_values *held);

/* What operation number `reader` finds in that place. Each load gives a value of its own. */
x86_value x86_values_read(const x86_values *held, x86_place from, unsigned reader);

void x86_values_write(x86_values *held, register_set registers, unsigned made_by);
void x86_values_step(x86_values *held, const x86_operation *op, unsigned number);

/* Which of its results that is. Flags count on from X86_MOST_RESULTS; anything else is -1. */
int x86_result_index(const x86_operation *op, int number);
