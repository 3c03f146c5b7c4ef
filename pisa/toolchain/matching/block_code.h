/* One basic block as operations, in which sequences are replaced one after another. */
#pragma once
#include "base/x86/values.h"
#include "pisa/toolchain/assembly/blocks.h"

typedef struct {
    x86_operation op;
    const piece *piece;
    const char *address; /* the text of its memory operand, or NULL; interned */
    register_set live;   /* after it */
} code_node;

/* An array of code_node, one for each piece. */
GArray *block_code_read(const basic_block *block, const image *linked, register_set live_out);

/* Finds again what is live after each of the nodes from `first` up to `last`, from what is after that. */
void block_code_settle(GArray *code, unsigned first, unsigned last);

static inline code_node *code_at(const GArray *code, unsigned index)
{
    return &g_array_index(code, code_node, index);
}

/* The nodes up to some last one, at most LIMIT_MATCH_WINDOW, with the values that they read. Values count the
 * operations from the first of these, which is number 1. */
typedef struct {
    const code_node *nodes;
    unsigned first, count; /* the first's index in the code */
    x86_value sources[LIMIT_MATCH_WINDOW + 1][X86_MOST_SOURCES];
    unsigned writers[LIMIT_MATCH_WINDOW + 1][X86_MOST_SOURCES]; /* of those registers, which may be copies */
} code_window;

void code_window_open(code_window *w, const GArray *code, unsigned last);

static inline const code_node *window_node(const code_window *w, unsigned number)
{
    return &w->nodes[number - 1];
}
