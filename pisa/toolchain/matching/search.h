/* Finds a sequence's flow of data in a window of code, whatever its registers, copies and order. */
#pragma once
#include "pisa/toolchain/matching/block_code.h"
#include "proxies/extension.h"

typedef struct {
    unsigned nodes[LIMIT_SEQUENCE];   /* by step: its number in the window, or 0 */
    x86_value inputs[LIMIT_OPERANDS]; /* by operand */
    operand_set bound;
    int64_t immediates[LIMIT_OPERANDS];
} binding;

/* Is given each way in which it is there, until it gives true. */
typedef bool binding_taker(const binding *found, void *context);

typedef struct {
    const instruction *proposed;
    const sequence_graph *graph;
    const code_window *window;
    binding_taker *take;
    void *context;

    /* How far it came, where it found none. */
    unsigned steps, tries;
    const char *lacking; /* the text of the next step */
    bool has_other_immediates;
} search;

/* Whether the two do the same to their sources, but for an immediate's value. */
bool operations_agree(const x86_operation *a, const x86_operation *b);

/* Tries those that end at the window's last node. Gives whether one was taken. */
bool search_run(search *s);
