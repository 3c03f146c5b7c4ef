/* Machine code as lines that llvm-mca can read, and the loops among them. */
#pragma once
#include "mca/image.h"
#include "mca/sites.h"

typedef enum { FLOW_ON, FLOW_CALL, FLOW_BRANCH, FLOW_JUMP, FLOW_END } line_flow;

typedef struct {
    uint64_t address;
    char *text;   /* AT&T syntax. A direct jump or call names a stand-in label */
    char *callee; /* of a call, if known */
    line_flow flow;
    uint64_t target; /* of a direct jump */
    const site *site;
    double count; /* runs in one call of the kernel; NAN if unknown */
} code_line;

typedef struct {
    const symbol *symbol;
    GPtrArray *lines;
} code_function;

/* A code_function for each of the symbols. `profile` may be NULL. */
GPtrArray *disassemble(const char *objdump, const image *file, const GPtrArray *symbols,
                       const GArray *profile, GError **error);

/* Lines that run together: a loop without its inner loops, or straight code. */
typedef struct {
    char *name; /* the function's, or a marked region's */
    bool loop;
    bool frame_pointer; /* %rbp points into the stack */
    unsigned depth;
    double iterations; /* in one call; NAN if unknown */
    GPtrArray *lines;  /* borrowed */
} region;

GPtrArray *region_list_new(void);
region *region_add(GPtrArray *regions, const char *name, const code_function *function);

/* The regions worth modelling, the hottest first. `left_out` counts the other instructions: as they run if
 * counts are known, and as they stand otherwise. */
GPtrArray *regions_find(const GPtrArray *functions, double *left_out);

/* For each line of the function, the number of its innermost loop, or 0. `depths` gets each loop's depth. */
unsigned *loops_assign(const code_function *function, GArray *depths);
