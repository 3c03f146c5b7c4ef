/* How a build's code calls into the runner. The build has a few words of data, its link, which the runner
 * fills with the addresses of stubs. A stub keeps every register and flag, so it can be called between any
 * two instructions. emit.h writes the calls. */
#pragma once
#include "base/support/limits.h"
#include "base/x86/state.h"
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A detour is code that the runner can have run in place of the code from `start` to `end`. Each of the three
 * is an offset from itself. */
typedef struct {
    int32_t start, end, detour;
    int32_t replayed; /* of a site: whether replay gives back every one of its outputs */
} detour_entry;

typedef struct {
    const detour_entry *first, *end;
} detour_table;

/* Kept by the code of emit_clock.h. */
typedef struct {
    uint64_t depth, calls; /* of timed functions: those that are running, and the outermost that have ended */
    uint64_t calls_left;   /* until the program is ended; 0 for no end */
    uint64_t ticks;
    uint64_t saved[2];
} function_clock;

typedef struct {
    void (*step)(void), (*site)(void), (*probe)(void);
    void (*exit_at_once)(int status); /* takes the place of _exit */
    uint64_t uses, depth; /* an emulate build counts its instructions here, less those within others */
    detour_table sites;   /* their detours give true results */
    detour_table replays; /* their detours record what would be replayed */

    /* Replay's own. The cursor is here whenever no register holds it. */
    const char *cursor;
    const void *written; /* pairs of address and value: the words that the last site wrote */
    uint64_t displaced, displaced_mask, displaced_address, displaced_value, never_read, never_written;

    function_clock clock;
} build_link;

/* A build's first constructor passes its link to the function of this name, which the runner exports. */
#define HOOK_ATTACH "pisa_runner_attach"

/* A site's operands, each in a slot of its own, in the order of its description. */
enum { SLOT_BYTES = 64, SLOTS_BYTES = (LIMIT_OPERANDS + 1) * SLOT_BYTES };
typedef void site_emulator(unsigned char (*slots)[SLOT_BYTES]);

/* The state of the code at a probe, as its stub lays it out. */
typedef struct {
    uint64_t registers[16], flags;
    const char *resume;
    int64_t token;
} probe_frame;

/* From the arguments of a probe's handler. */
x86_state hooks_state(probe_frame *frame, const void *vectors);

/* What the stubs call. A step's handler must not touch the vector registers: mark it HOOK_HANDLER. */
typedef void step_handler(int64_t token);
typedef void site_handler(site_emulator *emulate, unsigned char (*slots)[SLOT_BYTES]);
typedef void probe_handler(probe_frame *frame, const void *vectors);
#define HOOK_HANDLER __attribute__((target("general-regs-only"), no_sanitize("address", "undefined")))

extern step_handler *hooks_on_step;
extern site_handler *hooks_on_site;
extern probe_handler *hooks_on_probe;

/* A function that calls nothing may keep data this far below the stack pointer. */
enum { RED_ZONE = 128 };

/* Puts the stubs that suit this CPU in the link. */
void hooks_install(build_link *link);

/* The bytes that, written at `site`, send it to `detour`: a jump, or a trap if there is no room for one. */
enum { MAX_PATCH_BYTES = 5 };
void hooks_patch(const char *site, size_t room, const char *detour, unsigned char bytes[MAX_PATCH_BYTES]);

/* For signal handlers, from their third argument. */
const char *hooks_program_counter(const void *context);
const char *hooks_stack_pointer(const void *context);
const char *hooks_trap_address(const void *context);
void hooks_resume_at(void *context, const char *address);
