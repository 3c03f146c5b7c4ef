/* A kernel's arrays. */
#pragma once
#include "base/support/lists.h"
#include <pisa/kernel.h>

typedef enum {
    GUARD_AFTER,  /* each array ends at an inaccessible page */
    GUARD_BEFORE, /* each starts at one */
    STAGGERED,    /* for timing: spread evenly over the cache sets, on huge pages if possible */
} arena_layout;

enum { GUARD_BYTES = 1 << 20, FILLER = 0xa5 };

typedef struct {
    size_t n, words; /* elements, and the words in a whole array */
    int inputs, outputs;
    pisa_element element;
} arena_shape;

typedef struct {
    arena_shape shape;
    uint64_t *array[2 * PISA_MAX_ARRAYS]; /* inputs, then outputs */
} arena;

/* Its memory lasts until the runner ends. */
arena arena_new(arena_shape shape, arena_layout layout);

void arena_copy(arena *to, const arena *from);
void arena_copy_inputs(arena *to, const arena *from);
void arena_copy_outputs(arena *to, const arena *from);
bool arena_same_inputs(const arena *a, const arena *b);
bool arena_same_outputs(const arena *a, const arena *b);

/* Puts one pattern in every output word, so that a word that no build writes is the same in all. */
void arena_fill_outputs(arena *arrays);
