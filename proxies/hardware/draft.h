/* A stand-in as it is being written: its text, when each register is ready, and what it costs. */
#pragma once
#include "proxies/hardware/kit.h"

typedef struct {
    const operand *x, *y, *to, *address, *mask;
    bool merges;
} step_operands;

typedef struct {
    const kit *kit;
    GString *text; /* NULL for a draft that is only weighed */

    /* By register, the cycles from each input; NAN where it does not wait for that. */
    double ready[LIMIT_OPERANDS][LIMIT_OPERANDS];

    unsigned own_units; /* on which a helper counts as the proposal's own work, while the budget lasts */
    double budget;      /* cycles of that work that are left */
    unsigned steps, copies;
    double glue; /* the weight of the helpers beyond the budget */
} draft;

void draft_start(draft *d, const kit *k, GString *text);

/* The cycles from an input to what an operand's register holds now. */
double draft_ready(const draft *d, const operand *item, const operand *input);
bool draft_same_register(const draft *d, const operand *a, const operand *b);

/* A step that is paid for, and one that only helps. */
void draft_work(draft *d, const measured_part *p, step_operands operands);
void draft_help(draft *d, const measured_part *p, step_operands operands);

/* The same instruction, or one like it, with a result that nothing reads. */
void draft_idle(draft *d, const measured_part *p, step_operands operands);

void draft_copy(draft *d, const operand *from, const operand *to);
void draft_zero(draft *d, const operand *to);

/* A helper on two values, which may be one. */
void draft_apply(draft *d, const measured_part *p, const operand *a, const operand *b, const operand *to);

/* Gives the register of a value in the main file that waits for both `value`, which may be NULL, and `other`,
 * which may be any source or output. That is `to`, unless there was nothing to do. */
const operand *draft_absorb(draft *d, const operand *value, const operand *other, const operand *to);

/* Takes a value to an output in any register file. */
void draft_deliver(draft *d, const operand *value, const operand *output);

/* The cycles of one pass through the part. */
double part_delay(const measured_part *p);
