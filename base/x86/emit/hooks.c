#include "base/x86/emit/hooks.h"
#include <string.h>
#include <ucontext.h>

enum { OPCODE_JUMP = 0xe9, OPCODE_TRAP = 0xcc };

/* In stubs.S */
void hooks_step_stub(void), hooks_site_stub_128(void), hooks_site_stub_256(void), hooks_site_stub_512(void);
void hooks_probe_stub_128(void), hooks_probe_stub_256(void), hooks_probe_stub_512(void);

static unsigned saved_bits;

void hooks_install(build_link *link, unsigned vector_bits)
{
    const unsigned bits = saved_bits = vector_bits;
    link->step = hooks_step_stub;
    link->site = bits == 512 ? hooks_site_stub_512 : bits == 256 ? hooks_site_stub_256 : hooks_site_stub_128;
    link->probe = bits == 512   ? hooks_probe_stub_512
                  : bits == 256 ? hooks_probe_stub_256
                                : hooks_probe_stub_128;
}

x86_state hooks_state(probe_frame *frame, const void *vectors)
{
    enum { LEA_BYTES = 8 }; /* the instruction that ends a probe, and gives the red zone back */
    frame->registers[X86_RSP] = (uintptr_t)(frame + 1) + RED_ZONE;
    return (x86_state){frame->registers, vectors, frame->resume + LEA_BYTES, saved_bits / 8};
}

const void *hooks_probe_data(const probe_frame *frame)
{
    return frame->resume + MAX_PATCH_BYTES; /* after a jump */
}

void hooks_patch(const char *site, size_t room, const char *detour, unsigned char bytes[MAX_PATCH_BYTES])
{
    if (room < MAX_PATCH_BYTES) {
        bytes[0] = OPCODE_TRAP;
        return;
    }
    const int32_t displacement = (int32_t)(detour - (site + MAX_PATCH_BYTES));
    bytes[0] = OPCODE_JUMP;
    memcpy(bytes + 1, &displacement, sizeof displacement);
}

const char *hooks_program_counter(const void *context)
{
    return (const char *)((const ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
}

const char *hooks_stack_pointer(const void *context)
{
    return (const char *)((const ucontext_t *)context)->uc_mcontext.gregs[REG_RSP];
}

const char *hooks_trap_address(const void *context)
{
    return hooks_program_counter(context) - 1; /* the trap has run, and is one byte long */
}

void hooks_resume_at(void *context, const char *address)
{
    ((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP] = (greg_t)address;
}
