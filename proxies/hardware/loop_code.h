/* The text of a loop that repeats a form. */
#pragma once
#include "proxies/extension.h"

typedef enum {
    LOOP_APART,        /* each use writes other registers; an accumulator waits only for its own last value */
    LOOP_CUT,          /* the same, with each accumulator set afresh */
    LOOP_SAME_OUTPUTS, /* all uses write the same registers */
    LOOP_CHAIN,        /* one input of each use is one output of the last */
} loop_shape;

typedef struct {
    const char *setup, *body; /* interned */
    unsigned uses;
    bool bridged;         /* of a chain: further instructions take the output to the input */
    bool by_width, rough; /* as in a gauge_loop */
} loop_code;

/* `from` and `to` are the input and the output of a chain. */
loop_code loop_of_form(const instruction *proposed, const form *code, loop_shape shape, const operand *from,
                       const operand *to);

/* Independent uses, each followed by `count` of an instruction that waits for nothing: a part that reads that
 * bank and writes it, or a no-op if `beside` is NULL. */
loop_code loop_of_mixture(const instruction *proposed, const form *code, const x86_part *beside,
                          x86_bank bank, unsigned count);
loop_code loop_of_no_ops(void);

/* A chain of nothing but bridges: from one register file to another and back, or copies if those are one.
 * Vectors have `bits`. */
loop_code loop_of_bridges(operand_kind first, operand_kind second, unsigned bits);

/* A chain of the bridge from masks to vectors, through its vector; and one of the bridge to an address. */
loop_code loop_of_masked_bridges(unsigned bits);
loop_code loop_of_address_bridges(void);
