#include "base/x86/state.h"
#include <emmintrin.h>
#include <string.h>

/* In MXCSR */
enum { DENORMAL_FLAGS = 0x12, FLUSH_MODES = 0x8040 };

static uint64_t address_with(const x86_access *access, const x86_state *state, uint64_t index)
{
    uint64_t address = (uint64_t)access->displacement + index * access->scale;
    if (access->base != X86_NO_REGISTER)
        address += state->registers[access->base];
    if (access->implicit && access->stores && access->base == X86_RSP) /* a push steps first */
        address -= access->bytes;
    if (access->of_thread)
        __asm__("addq %%fs:0, %0" : "+r"(address) : : "cc");
    return address;
}

uint64_t x86_address(const x86_access *access, const x86_state *state)
{
    return address_with(access, state,
                        access->index == X86_NO_REGISTER ? 0 : state->registers[access->index]);
}

/* The stub lays out the vectors at the host's full width, and after 32 of them the masks. */
static const char *saved_register(const x86_state *state, int number)
{
    const size_t vectors = (size_t)(MIN(number, X86_FIRST_MASK) - X86_FIRST_VECTOR);
    return (const char *)state->vectors + vectors * state->vector_bytes +
           (size_t)MAX(number - X86_FIRST_MASK, 0) * sizeof(uint64_t);
}

static uint64_t index_of_lane(const x86_instruction *facts, const x86_state *state, size_t lane)
{
    const char *place = saved_register(state, facts->access->index) + lane * facts->index_bytes;
    int32_t narrow;
    uint64_t wide;
    if (facts->index_bytes == sizeof narrow) {
        memcpy(&narrow, place, sizeof narrow);
        return (uint64_t)narrow;
    }
    memcpy(&wide, place, sizeof wide);
    return wide;
}

unsigned x86_spans(const x86_instruction *facts, const x86_access *access, const x86_state *state,
                   x86_span spans[X86_MAX_SPANS])
{
    const register_set mask_register = facts->selecting & X86_MASKS;
    if (!facts->gathers && (!mask_register || facts->lanes < 2)) {
        spans[0] = (x86_span){x86_address(access, state),
                              access->bytes * (facts->repeats ? state->registers[X86_RCX] : 1)};
        return 1;
    }
    uint64_t mask = UINT64_MAX;
    if (mask_register)
        memcpy(&mask, saved_register(state, __builtin_ctzll(mask_register)), sizeof mask);
    const size_t bytes = facts->gathers ? access->bytes : (size_t)access->bytes / facts->lanes;
    unsigned count = 0;
    for (size_t lane = 0; lane < MIN(facts->lanes, X86_MAX_SPANS); lane++) {
        if (!(mask >> lane & 1))
            continue;
        const uint64_t address = facts->gathers
                                     ? address_with(access, state, index_of_lane(facts, state, lane))
                                     : x86_address(access, state) + bytes * (facts->packs ? count : lane);
        spans[count++] = (x86_span){address, bytes};
    }
    return count;
}

unsigned x86_float_state(void)
{
    return _mm_getcsr();
}

void x86_set_float_state(unsigned state)
{
    _mm_setcsr(state);
}

bool x86_met_denormal(void)
{
    return _mm_getcsr() & DENORMAL_FLAGS;
}

void x86_forget_denormals(void)
{
    _mm_setcsr(_mm_getcsr() & ~(unsigned)DENORMAL_FLAGS);
}

void x86_flush_denormals(void)
{
    _mm_setcsr(_mm_getcsr() | FLUSH_MODES);
}

void x86_finish_stores(void)
{
    _mm_mfence();
}
