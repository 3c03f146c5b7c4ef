/* The parts of a listing that are modelled one by one. */
#pragma once
#include "mca/paths/paths.h"

/* One path through a loop without its inner loops, or through straight code. */
typedef struct {
    const char *name; /* the function's, or a marked region's; interned */
    const code_function *function;
    bool loop, innermost, marked;
    bool frame_pointer; /* %rbp points into the stack */
    unsigned depth;
    code_path path;
} region;

GPtrArray *region_list_new(void);

/* All lines of the functions, by address. They are borrowed. */
GPtrArray *lines_of(const GPtrArray *functions);

/* Adds the regions of these lines. Without counts, the straight code of a function that has loops is left
 * out. `mark` is the name of a range that the user marked, or NULL. */
void regions_add(GPtrArray *regions, const GPtrArray *lines, const char *mark);

/* Puts first what matters most, and drops what counts show to be minor. */
void regions_rank(GPtrArray *regions);
