/* The code of a projected build, as the runtime follows it in the audit: one step for each instruction, and
 * one for each output of a site. A probe in the traced build names the step that comes next, and every step
 * up to the next probed one is then sure to run. */
#pragma once
#include "base/x86/decode.h"
#include "base/x86/emit/emit.h"

/* Where a call or a jump leads. */
typedef enum {
    CALLEE_BUILT,    /* into the build's own code, or it is no call at all */
    CALLEE_POINTER,  /* only running it tells */
    CALLEE_UNKNOWN,  /* it may read any argument, and any memory */
    CALLEE_BY_VALUE, /* it reads only its arguments */
    CALLEE_COPIES,   /* like memcpy */
    CALLEE_READS,    /* and as many bytes as they say, like write, memcmp or fwrite */
    CALLEE_PRINTS,   /* any text that an argument points to, in a register or on the stack, like printf */
    CALLEE_FILLS,    /* like memset */
} callee_kind;

typedef struct {
    callee_kind kind;
    register_set arguments;
} callee;

/* Of CALLEE_READS: its buffer comes first, and then a size and a count, as for fwrite. */
static inline bool callee_has_size(const callee *called)
{
    return called->arguments & REGISTER(x86_integer_argument(3));
}

/* A table of no more cache lines than this may be looked up with garbage. */
enum { TABLE_LINES = 64 };

typedef struct {
    unsigned bytes;    /* on a tape */
    memory_use memory; /* then it stands for the pointer operands, and is probed after the site has run */
    unsigned site, operand; /* sites are numbered through the build's units */
    int number;             /* of its register */
} traced_output;

typedef struct {
    bool probed;
    int32_t block; /* that starts here, or -1 */
    bool in_site, starts_main;
    unsigned last_in_run; /* of a probed one: the step before the next such */
    unsigned table_bytes; /* of a load from a small table: the most that any index could reach. Otherwise 0 */

    x86_instruction facts;
    callee callee;

    traced_output output; /* if it has bytes, the step is no instruction but the end of a site */
} traced_step;

/* A site that uses memory has a detour that runs its stand-in, undoes that, and then emulates it. These
 * probes tell the runtime what each of the two touches. */
enum {
    PROBE_STAND_IN = -1,
    PROBE_EMULATION = -2,
    PROBE_ACCESS = -3, /* by the next instruction, whose x86_instruction is its data */
    PROBE_COPY = -4,   /* the next is a call like memcpy or memset */
    PROBE_UNSEEN = -5, /* the next may write anywhere */
    PROBE_DONE = -6,   /* less the number of words that its replay has room for */
};
