/* How a build's code calls into the runtime. Each of its executables and libraries has a few words of data,
 * its link, which the runtime fills with the addresses of stubs. A stub keeps every register and flag, so it
 * can be called between any two instructions. emit.h writes the calls. */
#pragma once
#include "base/support/limits.h"
#include "base/x86/emit/thread_link.h"
#include "base/x86/state.h"

/* A detour is code that the runtime can have run in place of the code from `start` to `end`. Each of the
 * three is an offset from itself. */
typedef struct {
    int32_t start, end, detour;
    int32_t replayed; /* of a site: whether replay gives back every one of its outputs */
} detour_entry;

typedef struct {
    const detour_entry *first, *end;
} detour_table;

/* Its file's first constructor passes it to the `attach` of the thread's link. */
typedef struct build_link {
    void (*step)(void), (*site)(void), (*probe)(void); /* until then they do nothing */
    detour_table sites;                                /* their detours give true results */
    detour_table replays;                              /* their detours record what would be replayed */
    const char *header;                                /* its file's, as that is loaded */
} build_link;

#define X86_LINK_SYMBOL "pisa.link"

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

/* What x86_emit_probe_with has left at a probe. It is not aligned. */
const void *hooks_probe_data(const probe_frame *frame);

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

/* Puts the stubs for a CPU with vectors of that width in the link. */
void hooks_install(build_link *link, unsigned vector_bits);

/* The bytes that, written at `site`, send it to `detour`: a jump, or a trap if there is no room for one. */
enum { MAX_PATCH_BYTES = 5 };
void hooks_patch(const char *site, size_t room, const char *detour, unsigned char bytes[MAX_PATCH_BYTES]);

/* For signal handlers, from their third argument. */
const char *hooks_program_counter(const void *context);
const char *hooks_stack_pointer(const void *context);
const char *hooks_trap_address(const void *context);
void hooks_resume_at(void *context, const char *address);
