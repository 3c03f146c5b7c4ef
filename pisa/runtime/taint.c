#include "pisa/runtime/taint.h"
#include "pisa/runtime/modules.h"
#include "pisa/runtime/path.h"
#include "pisa/runtime/runtime.h"
#include "pisa/runtime/steering.h"
#include <string.h>

/* An access this far above the stack pointer, at most, is to the function's own frame. */
enum { FRAME_BYTES = 1 << 16 };
enum { RECENT_LINES = 128 };

/* The step that is being followed. The state is that at the last probe, and holds for the other registers. */
typedef struct {
    unsigned index;
    const traced_step *step;
    x86_state state;
    register_set changed;
} position;

/* A call or jump, and the stack pointer that tells where it led. */
typedef struct {
    bool open;
    unsigned step;
    uint64_t stack;
} transfer;

static __thread label_set in_register[X86_REGISTERS];
static __thread label_set in_low_byte[X86_REGISTERS]; /* those of them that its lowest byte has */
static __thread transfer
    through_pointer;                  /* it stayed in the build if the next probe has this stack pointer */
static __thread transfer outside;     /* unknown code runs until the stack pointer is back up here */
static __thread uint64_t first_frame; /* the stack pointer at the start of main, or of the thread */

static __thread uint64_t recent_lines[RECENT_LINES]; /* that accesses without a mask have touched */

static label_set labels_in(const label_set by_register[X86_REGISTERS], register_set set)
{
    label_set found = 0;
    for (; set; set &= set - 1)
        found |= by_register[__builtin_ctzll(set)];
    return found;
}

static label_set labels_of(register_set set)
{
    return labels_in(in_register, set);
}

static void label_registers(register_set set, label_set value)
{
    for (; set; set &= set - 1)
        in_register[__builtin_ctzll(set)] = in_low_byte[__builtin_ctzll(set)] = value;
}

static void label_low_bytes(register_set set, label_set value)
{
    for (; set; set &= set - 1) {
        in_register[__builtin_ctzll(set)] |= value;
        in_low_byte[__builtin_ctzll(set)] = value;
    }
}

static bool is_known(const position *at, const x86_access *access)
{
    const x86_instruction *facts = &at->step->facts;
    if (access->relative) /* a site is patched, so its code is not there to be decoded */
        return at->step->probed && !at->step->in_site;
    return at->step->probed || (at->step->in_site && !((facts->addressing | facts->selecting) & at->changed));
}

/* 0 if it is not known, or not one. */
static uint64_t address_of(const position *at, const x86_access *access)
{
    if (!is_known(at, access) || at->step->facts.gathers)
        return 0;
    if (!access->relative)
        return x86_address(access, &at->state);
    /* The step has the timed build's displacement, and the traced one is laid out differently. */
    const x86_instruction *facts = &at->step->facts;
    int32_t displacement;
    memcpy(&displacement, at->state.code + facts->displacement_at, sizeof displacement);
    return (uintptr_t)(at->state.code + facts->length + displacement);
}

static bool is_recent(uint64_t address)
{
    for (size_t i = 0; i < RECENT_LINES; i++)
        if (recent_lines[i] == address / CACHE_LINE)
            return true;
    return false;
}

static void make_recent(uint64_t address)
{
    static __thread size_t next;
    recent_lines[next++ % RECENT_LINES] = address / CACHE_LINE;
}

/* Compilers turn a blend with a constant, a spilt value or one just loaded into a masked load. Its mask
 * changes no work, since those lines are touched anyway. */
static bool only_blends(const position *at)
{
    const x86_instruction *facts = &at->step->facts;
    const x86_access *access = facts->access;
    const uint64_t address = facts->accesses ? address_of(at, access) : 0, last = address + access->bytes - 1;
    if (!address)
        return false;
    if (!facts->selecting) {
        make_recent(address);
        make_recent(last);
    }
    if (!labels_of(facts->selecting & X86_MASKS) || access->stores)
        return false;
    const bool in_frame = address - (at->state.registers[X86_RSP] - RED_ZONE) < FRAME_BYTES;
    return access->relative || in_frame || (is_recent(address) && is_recent(last));
}

static unsigned lanes_of(const position *at, const x86_access *access, x86_span spans[X86_MAX_SPANS])
{
    return x86_spans(&at->step->facts, access, &at->state, spans);
}

static label_set load(const position *at, const x86_access *access, size_t times)
{
    if (at->step->facts.gathers && is_known(at, access)) {
        x86_span spans[X86_MAX_SPANS];
        label_set found = 0;
        for (unsigned i = lanes_of(at, access, spans); i-- > 0;)
            found |= shadow_load(spans[i].address, spans[i].bytes);
        return found;
    }
    const uint64_t address = address_of(at, access);
    return address ? shadow_load(address, access->bytes * times) : shadow_load_anywhere();
}

static void store(const position *at, const x86_access *access, size_t times, label_set value)
{
    const uint64_t address = address_of(at, access);
    const x86_instruction *facts = &at->step->facts;
    x86_span spans[X86_MAX_SPANS];
    if (facts->gathers && is_known(at, access))
        for (unsigned i = lanes_of(at, access, spans); i-- > 0;)
            shadow_store(spans[i].address, spans[i].bytes, value);
    else if (!address)
        shadow_merge_anywhere(value);
    else if (facts->selecting && !facts->repeats)
        shadow_merge(address, access->bytes, value);
    else
        shadow_store(address, access->bytes * times, value);
}

static void move_data(const position *at)
{
    const x86_instruction *facts = &at->step->facts;
    const x86_access *const end = facts->access + facts->accesses;
    const size_t times = facts->repeats && at->step->probed ? at->state.registers[X86_RCX] : 1;
    const bool compares_strings = facts->repeats && (facts->writes & REGISTER(X86_OTHER_FLAGS));
    /* A string instruction's own counters take nothing from its data. */
    const register_set counters = facts->string ? facts->addressing | facts->selecting : 0;

    const register_set used = facts->reads & ~counters & ~facts->only_kept;
    label_set value = labels_of(used & ~facts->low_reads) | labels_in(in_low_byte, used & facts->low_reads);
    for (const x86_access *access = facts->access; access < end; access++)
        if (access->loads) /* a comparison's count is only a bound */
            value |= compares_strings ? shadow_load_anywhere() : load(at, access, times);
    if (facts->uneven)
        steering_note(at->index, STEER_OPERAND, value);
    else if (facts->floats)
        steering_note_floats(at->index, value);
    if (compares_strings || (facts->flow != FLOW_ON && facts->flow != FLOW_RETURN)) {
        steering_note(at->index, STEER_BRANCH, value);
        value = 0;
    }
    for (const x86_access *access = facts->access; access < end; access++)
        if (access->stores && !at->step->in_site) /* a site's are in its footprint */
            store(at, access, times, value);
    const label_set kept = labels_of(facts->may_keep);
    label_registers(facts->writes & ~counters & ~facts->low_writes, value);
    label_low_bytes(facts->low_writes, value);
    label_registers(facts->may_keep, value | kept);
}

static void call_unknown(unsigned step, uint64_t stack)
{
    const register_set arguments = x86_arguments(X86_INTEGER_ARGUMENTS, X86_FLOAT_ARGUMENTS);
    steering_note(step, STEER_CALL, labels_of(arguments) | shadow_load_anywhere());
    label_registers(X86_RESULTS, 0);
    if (!outside.open)
        outside = (transfer){true, step, stack};
}

static void call_known(const position *at)
{
    const callee *called = &at->step->callee;
    steering_note(at->index, STEER_CALL, labels_of(called->arguments));
    if (called->kind != CALLEE_BY_VALUE && at->step->probed) {
        const uint64_t to = at->state.registers[x86_integer_argument(0)];
        const uint64_t bytes = at->state.registers[x86_integer_argument(2)];
        const int second = x86_integer_argument(1);
        if (called->kind == CALLEE_COPIES)
            shadow_copy(to, at->state.registers[second], bytes);
        else
            shadow_store(to, bytes, in_register[second]);
    }
    label_registers(X86_RESULTS, 0);
}

static void follow_transfer(const position *at, uint64_t stack)
{
    const x86_instruction *facts = &at->step->facts;
    switch (at->step->callee.kind) {
    case CALLEE_BUILT:
        break;
    case CALLEE_POINTER:
        through_pointer =
            (transfer){true, at->index, stack - (facts->flow == FLOW_CALL ? sizeof(void *) : 0)};
        break;
    case CALLEE_UNKNOWN:
        call_unknown(at->index, stack);
        break;
    default:
        call_known(at);
    }
}

/* Garbage is in all that the stand-in wrote, and in all that it should have. */
static void label_memory(const footprint *touched, label_set label)
{
    for (const x86_span *span = touched->written; span < touched->written + touched->spans; span++)
        shadow_store(span->address, span->bytes, label);
    if (touched->unseen)
        shadow_merge_anywhere(label);
}

static void give_output(const position *at)
{
    const memory_use memory = at->step->output.memory;
    if (memory != MEMORY_NONE)
        steering_note_footprint(at->index, footprint_of_last_site());
    if (memory == MEMORY_READ)
        return;
    const label_set label = steering_label(at->index);
    if (memory == MEMORY_WRITE)
        label_memory(footprint_of_last_site(), label);
    else
        label_registers(REGISTER(at->step->output.number), label);
    if (outside.open && !board->orders.times_functions) /* in a callback, whose caller may look at anything */
        steering_note(outside.step, STEER_CALL, label);
}

/* A timed function returns to its clock first. */
static uintptr_t return_address(uint64_t stack)
{
    const uintptr_t address = *(const uintptr_t *)stack;
    const function_clock *clock = &own_lane->link.clock;
    const bool leaves_timed =
        clock->depth > 0 && address - (uintptr_t)own_lane->link.time_call < 4 * CACHE_LINE;
    return leaves_timed ? (uintptr_t)clock->caller : address;
}

/* What main or a thread returns goes to outside code. A benchmark library makes all the timed calls from one
 * callback, and what it may look at matters only if that returns before the last of them. */
static void follow_return(const position *at, uint64_t stack)
{
    if (at->step->facts.flow != FLOW_RETURN)
        return;
    if (stack == first_frame)
        steering_note(at->index, STEER_CALL, in_register[X86_RAX]);
    if (board->orders.times_functions && outside.open && !modules_hold(return_address(stack)))
        steering_note(outside.step, STEER_CALL, labels_of(X86_RESULTS) | shadow_load_anywhere());
}

static void follow_step(const position *at, uint64_t stack)
{
    const x86_instruction *facts = &at->step->facts;
    if (at->step->output.bytes) {
        give_output(at);
    } else if (facts->system || (!facts->known && !at->step->in_site)) {
        const label_set everything = labels_of(REGISTER(X86_REGISTERS) - 1) | shadow_load_anywhere();
        steering_note(at->index, facts->system ? STEER_CALL : STEER_OPERAND, everything);
    } else {
        const register_set selecting = only_blends(at) ? 0 : facts->selecting;
        steering_note(at->index, STEER_ADDRESS, labels_of(facts->addressing | selecting));
        move_data(at);
        follow_transfer(at, stack);
        follow_return(at, stack);
    }
}

/* Concludes from the stack pointer where the last transfers led. */
static void arrive(uint64_t stack)
{
    if (through_pointer.open && stack != through_pointer.stack)
        call_unknown(through_pointer.step, through_pointer.stack);
    through_pointer.open = false;
    if (stack >= outside.stack)
        outside.open = false;
}

static void follow_steps(probe_frame *frame, const void *vectors)
{
    position at = {(unsigned)frame->token, &board_steps(board)[frame->token], hooks_state(frame, vectors)};
    const uint64_t stack = frame->registers[X86_RSP];
    if (board->orders.whole_program && (at.step->starts_main || (!first_frame && own_lane->start)))
        first_frame = MAX(first_frame, stack);
    arrive(stack);
    board->steering.denormals |= board->orders.watches_denormals && x86_met_denormal();
    if (at.step->block >= 0)
        path_enter_block(at.step->block);
    do {
        follow_step(&at, stack);
        at.changed |= at.step->facts.writes;
        at.step++;
    } while (++at.index < board->orders.steps && !at.step->probed);
}

void taint_on_probe(probe_frame *frame, const void *vectors)
{
    if (frame->token < 0)
        footprint_probe(frame, vectors);
    if (frame->token < 0 || !runtime_begin_probe())
        return;
    if (board->orders.follows == FOLLOW_RESULTS)
        follow_steps(frame, vectors);
    else if (board->orders.follows == FOLLOW_DENORMALS)
        board->steering.garbage_met_denormal |= x86_met_denormal();
    runtime_end_probe();
}

void taint_start_call(void)
{
    x86_forget_denormals();
    label_registers(REGISTER(X86_REGISTERS) - 1, 0);
    board->steering.uses = 0;
    memset(board->steering.bytes_by_label, 0, sizeof board->steering.bytes_by_label);
}

void taint_end_call(void)
{
    arrive(UINT64_MAX);
}
