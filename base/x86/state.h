/* The state of running code at a probe, and what its next instruction does to memory. */
#pragma once
#include "base/x86/decode.h"

typedef struct {
    const uint64_t *registers; /* the general ones */
    const void *vectors;       /* and masks, as the stub saved them */
    const char *code;          /* the next instruction */
    size_t vector_bytes;       /* of each that was saved */
} x86_state;

/* Not for a gather, nor for an access that is `relative`. */
uint64_t x86_address(const x86_access *access, const x86_state *state);

typedef struct {
    uint64_t address;
    size_t bytes;
} x86_span;

/* The bytes that the access touches, lane by lane where a mask register or a vector of indices decides. Gives
 * their number. Not for an access that is `relative`. */
enum { X86_MAX_SPANS = 64 };
unsigned x86_spans(const x86_instruction *facts, const x86_access *access, const x86_state *state,
                   x86_span spans[X86_MAX_SPANS]);

/* The floating-point unit's modes and flags, to be put back later. */
unsigned x86_float_state(void);
void x86_set_float_state(unsigned state);

/* Whether any instruction has met or made a denormal since the flags were last cleared. */
bool x86_met_denormal(void);
void x86_forget_denormals(void);

/* From now on, denormals count as zero and cost no time. */
void x86_flush_denormals(void);

/* Lets no later instruction start until every earlier one is done. */
static inline void x86_finish_instructions(void)
{
    __asm__ volatile("lfence" : : : "memory");
}

/* Waits until every earlier store has reached the cache. */
void x86_finish_stores(void);
