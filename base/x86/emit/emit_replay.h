/* The assembly of replay. It replaces the outputs of a site, or other registers, with the next values on a
 * tape. Each replacement also reads the value that it replaces, so whatever uses the output still waits for
 * the stand-in.
 *
 * With `doubled`, every instruction comes twice, and so does every value on the tape. */
#pragma once
#include "base/x86/emit/emit.h"

/* Moves the tape's cursor from the thread's link into a register, whose own value waits in the link; and
 * back. Neither changes the flags. */
void x86_emit_take_cursor(GString *out, int number, bool doubled);
void x86_emit_leave_cursor(GString *out, int number, bool doubled);

/* The bytes that a value of this output needs on the tape. */
unsigned x86_tape_bytes(const site_operand *output);

/* How many bytes ahead a long tape is prefetched. */
enum { X86_TAPE_LOOKAHEAD = 2048 };

/* A word of memory needs its address too. */
enum { X86_TAPE_WORD_BYTES = 16 };

typedef struct {
    const char *label;     /* for the start of its code; unique in the unit */
    const GArray *outputs; /* of site_operand */
    unsigned value_bytes;  /* from one value on the tape to the next */
    bool doubled, prefetches;
    bool keeps_flags;
    int cursor;
    bool loads_cursor;   /* the register does not hold the cursor yet */
    bool keeps_register; /* and its own value is needed after */
    unsigned passed;     /* bytes of the tape that are used, though the cursor in memory has not moved on */
    bool stores_cursor;
    int spare_mask;
    bool borrows_mask;
    unsigned words;                       /* of memory, to put right after a site that writes some */
    int address_register, value_register; /* borrowed for that */
} replay_point;

/* The bytes of the tape that it uses. */
unsigned x86_replay_bytes(const replay_point *point);

/* Just before a call like write, or like fwrite if it `has_size`: hands that the true bytes on the tape, in
 * the place of its buffer. The cursor must be in the link. */
void x86_emit_buffer_replay(GString *out, const char *label, bool has_size);

/* The replay, and the detour that records in its place. Both change the flags, unless those are to be kept.
 */
void x86_emit_replay(GString *out, const replay_point *point);
