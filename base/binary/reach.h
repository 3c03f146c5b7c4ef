/* Where a function's calls and jumps lead. */
#pragma once
#include "base/binary/image.h"

/* The other end of a direct jump or call. A stub of the dynamic linker is seen through. */
typedef struct {
    uint64_t address;       /* 0 if it is in another file */
    const symbol *function; /* that holds it, or NULL */
    const char *name;       /* as the file spells it, or NULL */
} destination;

/* `end` is the address after the instruction. */
destination image_destination(const image *file, uint64_t end, const x86_instruction *branch);

/* Adds `root` and the functions that it calls, directly or not, unless the list has them already. */
void image_reach(const image *file, const symbol *root, GPtrArray *functions);

/* Adds the functions that those in the list jump into or run on into, directly or not. */
void image_follow_jumps(const image *file, GPtrArray *functions);

/* The names of the functions whose addresses a resolver loads: those among which it chooses. */
GPtrArray *image_variants(const image *file, const symbol *resolver);

/* Whether a call to it is known never to come back. */
bool image_never_returns(const image *file, const destination *callee);

/* The features that the function's instructions need, as in needs.h. Interned. */
const char *image_function_needs(const image *file, const symbol *function);
