/* A stand-in as it is being written: its text, when each register is ready, and what it costs. */
#pragma once
#include "proxies/hardware/kit.h"

/* How a stand-in differs from the padded one, so that what that has in excess can be timed. Each stretch is
 * how many times the excess is added again. */
typedef struct {
    unsigned work_stretch;    /* of its instructions, off every chain */
    unsigned latency_stretch; /* of its cycles */
    bool off_chain;           /* the instructions that would add those cycles delay nothing */
} emphasis;

typedef struct {
    const operand *x, *y, *to, *address, *mask;
    bool merges;
} step_operands;

/* Idle instructions that the emphasis adds. */
typedef struct {
    const measured_part *part;
    step_operands like;
    unsigned count;
} postponed_steps;

typedef struct {
    const kit *kit;
    emphasis emphasis;
    GString *text; /* NULL for a draft that is only weighed */

    /* By register, the cycles from each input; NAN where it does not wait for that. */
    double ready[LIMIT_OPERANDS][LIMIT_OPERANDS];

    unsigned own_units; /* on which a helper counts as the proposal's own work, while the budget lasts */
    double budget;      /* cycles of that work that are left */
    unsigned steps, copies;
    double glue;     /* the weight of the helpers beyond the budget */
    double mismatch; /* the cycles by which the emphasis misses its aim */

    postponed_steps postponed[2 * LIMIT_STAND_IN_STEPS];
    unsigned postponements;
} draft;

void draft_start(draft *d, const kit *k, emphasis how, GString *text);

/* Adds the emphasis's idle instructions. They come last and read an input, so that they are ready early but
 * yield their port to every step of the chain. */
void draft_finish(draft *d);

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

/* Says that a register's value is `excess` cycles later than it should be, for the emphasis to act on. */
void draft_late(draft *d, const operand *item, double excess);
