/* What an instruction reads, writes and requires, from its bytes. The facts are Zydis's. */
#pragma once
#include "base/x86/registers.h"

typedef enum {
    FLOW_ON,
    FLOW_CALL,
    FLOW_BRANCH, /* a conditional jump */
    FLOW_JUMP,
    FLOW_RETURN,
    FLOW_TRAP,
} x86_flow;

/* An access to base + index × scale + displacement. */
typedef struct {
    int8_t base, index; /* register numbers, or X86_NO_REGISTER. A gather's index is a vector */
    uint8_t scale;
    bool loads, stores;
    bool implicit;  /* the instruction does not spell it out, as in a push */
    bool relative;  /* to the end of the instruction */
    bool of_thread; /* relative to the thread's own data */
    uint16_t bytes; /* of a gather or scatter: for each lane */
    int64_t displacement;
} x86_access;

typedef struct {
    bool known; /* if not, every other field is empty and means nothing */
    uint8_t length;
    x86_flow flow;
    const char *needs;    /* CPU features, with spaces between; "" where every x86-64 CPU will do */
    bool legacy;          /* it has no VEX or EVEX prefix */
    uint16_t vector_bits; /* of its widest vector register, or 0 */

    bool direct;             /* a jump or call that names its target */
    bool takes_address;      /* it computes an address from its own */
    int64_t displacement;    /* of that target or address, from the instruction's end */
    uint8_t displacement_at; /* where among its bytes an access has its displacement */

    /* A register that is written only in part, or only on a condition, is read too. One that is zeroed by an
     * idiom is not. The stack pointer's own steps, as in a push, are left out. */
    register_set reads, writes;
    register_set may_keep;   /* flags that it may leave as they are, though no result waits for them */
    register_set addressing; /* read to form the addresses of its accesses */
    register_set selecting;  /* read to choose which bytes it accesses: a mask, a count or a bit offset */
    register_set low_reads;  /* of `reads`: only the lowest byte is used */
    register_set low_writes; /* of `writes`: only the lowest byte is replaced */
    register_set only_kept;  /* of both: read for nothing but the bytes that stay */

    unsigned accesses;
    x86_access access[2];

    bool copies;  /* it only moves data */
    bool padding; /* it does nothing */
    bool landing; /* it only marks where an indirect jump may land */
    bool string;  /* it steps its own addressing registers */
    bool repeats; /* a string instruction, as many times as rcx says */
    bool gathers; /* or scatters */
    bool uneven;  /* its time may depend on its operands, as a division's does */
    bool floats;  /* its time depends on them only where it meets a denormal */
    bool system;  /* it calls the operating system */
    bool chance;  /* it reads a clock or a random number */

    /* Of a vector access. A gather or scatter has `index_bytes`; `packs` is a compressing store or its
     * inverse. */
    uint8_t lanes, index_bytes;
    bool packs;

    bool has_constant; /* it loads an immediate, or compares with one */
    uint64_t constant;
    uint64_t at_most; /* its result, whatever it reads, as after a mask; or 0 */
} x86_instruction;

enum { X86_LONGEST_INSTRUCTION = 15 };

/* The instruction that starts at `bytes`. */
x86_instruction x86_decode(const void *bytes, size_t available);

/* Whether some instruction has that name, in Intel's spelling or in AT&T's. */
bool x86_is_mnemonic(const char *word);

/* For messages: "Zydis 4.0". */
const char *x86_decoder_name(void);

static inline bool x86_falls_through(x86_flow flow)
{
    return flow == FLOW_ON || flow == FLOW_CALL || flow == FLOW_BRANCH;
}
