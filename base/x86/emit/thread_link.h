/* The words that a build's code keeps for each thread. Compilers leave the %gs segment unused, so that
 * leads to them from any executable or library, without a register. */
#pragma once

/* For clock.S */
#define THREAD_SELF 0
#define THREAD_DEPTH 8
#define THREAD_CALLS 16
#define THREAD_CALLS_LEFT 24
#define THREAD_TICKS 32
#define THREAD_BODY 40
#define THREAD_RETURN 48
#define THREAD_RBX 56

#ifndef __ASSEMBLER__
#include "base/x86/registers.h"
#include <stdint.h>

/* Kept by the code of clock.S. */
typedef struct {
    uint64_t depth, calls; /* of timed functions: whether one is running, and the outermost that have ended */
    uint64_t calls_left;   /* until the program is ended; 0 for no end */
    uint64_t ticks;
    const void *body, *caller;
    uint64_t displaced;
} function_clock;

struct build_link;

enum { IN_NO_FUNCTION, IN_OUTSIDE_CODE, FIRST_FUNCTION };

typedef struct thread_link {
    struct thread_link *self;
    function_clock clock;
    void (*time_call)(void);
    void (*attach)(struct build_link *);
    uint64_t uses, depth; /* an emulate build counts its instructions here, less those within others */

    uint32_t function; /* that it is in, where a build keeps that */

    /* Replay's own. The cursor is here whenever no register holds it. */
    const char *cursor;
    const void *written; /* pairs of address and value: the words that the last site wrote */
    uint64_t displaced, displaced_mask, displaced_address, displaced_value, never_read, never_written;

    /* By number: the registers that sites have borrowed. */
    _Alignas(64) unsigned char saved[X86_CARRY][64];
} thread_link;

/* Makes it the calling thread's. */
void thread_link_enter(thread_link *link, void (*attach)(struct build_link *));

/* The present time, in the ticks of a function_clock. */
static inline uint64_t x86_ticks(void)
{
    return __builtin_ia32_rdtsc();
}
#endif
