/* Places in a build's code that a proposed instruction can take. */
#pragma once
#include "pisa/toolchain/assembly/blocks.h"
#include "proxies/extension.h"

typedef struct {
    const instruction *proposed;
    const unit *unit;
    const piece *at;                       /* that the site takes the place of */
    const piece *gone[2 * LIMIT_SEQUENCE]; /* the sequence, with that piece, and copies that only served it */
    unsigned gone_count;
    const char *places[LIMIT_OPERANDS];   /* by operand: a register, an immediate or an address. Interned */
    unsigned loaded_bits[LIMIT_OPERANDS]; /* of those that are addresses; otherwise 0 */
    register_set addressing;              /* what those read */
    const basic_block *block;
    register_set live;    /* after the site */
    register_set spare;   /* that its stand-in may have, if they are not live or operands */
    unsigned vector_bits; /* the most that its function uses */
    bool is_written;      /* by hand, as the proposed mnemonic */
    const piece *last;    /* of the sequence, if its outputs are there and no flags are live; or NULL */
} match;

typedef enum {
    MISS_PARTLY, /* these are in the order of how near they come */
    MISS_IMMEDIATE,
    MISS_REGISTER,
    MISS_INPUTS,
    MISS_FLAGS,
    MISS_TEMPORARY,
} miss_kind;

/* Texts are interned. */
typedef struct {
    const instruction *proposed;
    const char *function, *place; /* the second may be NULL */
    miss_kind kind;
    unsigned steps;     /* of the sequence, that were found */
    const char *reason; /* "%rax, from 'shlq $3, %rax', is read again" */
} near_miss;
