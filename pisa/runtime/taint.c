#include "pisa/runtime/taint.h"
#include "pisa/runtime/habits.h"
#include "pisa/runtime/outputs.h"
#include "pisa/runtime/path.h"
#include "pisa/runtime/runtime.h"
#include "pisa/runtime/shadow.h"
#include <string.h>

/* An access this far above the stack pointer, at most, is to the function's own frame. */
enum { FRAME_BYTES = 1 << 16 };
enum { RECENT_LINES = 128, DEEPEST_STACK = 1 << 26 };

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

/* By register: the origins of its lowest byte, and of the rest. */
static __thread value_origin in_low_byte[X86_REGISTERS], above_low_byte[X86_REGISTERS];
static __thread register_set unclean;

/* Each stayed in the build if the next probe has that stack pointer. */
static __thread transfer through_pointer, returning;
static __thread transfer outside;      /* unknown code runs until the stack pointer is back up here */
static __thread uint64_t first_frame;  /* the stack pointer at the start of main, or of the thread */
static __thread uint64_t lowest_frame; /* and at any store of a value that is not clean; or 0 */

static __thread uint64_t recent_lines[RECENT_LINES]; /* that accesses without a mask have touched */

/* Notes the flows from those registers, of which `low` are read only in their lowest bytes. Gives whether
 * there are any. */
static bool read_registers(register_set set, register_set low, value_origin to, unsigned role)
{
    bool found = false;
    for (set &= unclean; set; set &= set - 1) {
        const int number = __builtin_ctzll(set);
        found |= flow_note(in_low_byte[number], to, number, role);
        if (!(low & REGISTER(number)) && above_low_byte[number] != in_low_byte[number])
            found |= flow_note(above_low_byte[number], to, number, role);
    }
    return found;
}

static void steer_by(register_set set, unsigned step, steer_kind kind)
{
    read_registers(set, 0, origin_of(step), kind);
}

/* `low` are those of which only the lowest byte is replaced. */
static void write_registers(register_set set, register_set low, value_origin value)
{
    for (set &= value ? set : unclean; set; set &= set - 1) {
        const int number = __builtin_ctzll(set);
        in_low_byte[number] = value;
        if (!(low & REGISTER(number)))
            above_low_byte[number] = value;
        unclean = value || above_low_byte[number] ? unclean | REGISTER(number) : unclean & ~REGISTER(number);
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
    if (!(facts->selecting & X86_MASKS & unclean) || access->stores)
        return false;
    const bool in_frame = address - (at->state.registers[X86_RSP] - RED_ZONE) < FRAME_BYTES;
    return access->relative || in_frame || (is_recent(address) && is_recent(last));
}

static unsigned lanes_of(const position *at, const x86_access *access, x86_span spans[X86_MAX_SPANS])
{
    return x86_spans(&at->step->facts, access, &at->state, spans);
}

static bool load_anywhere(unsigned step, unsigned role)
{
    return flow_note(shadow_load_anywhere(), origin_of(step), NOT_IN_A_REGISTER, role);
}

static bool load(const position *at, const x86_access *access, size_t times)
{
    if (at->step->facts.gathers && is_known(at, access)) {
        x86_span spans[X86_MAX_SPANS];
        bool found = false;
        for (unsigned i = lanes_of(at, access, spans); i-- > 0;)
            found |= shadow_load(spans[i].address, spans[i].bytes, origin_of(at->index));
        return found;
    }
    const uint64_t address = address_of(at, access);
    return address ? shadow_load(address, access->bytes * times, origin_of(at->index))
                   : load_anywhere(at->index, ROLE_DATA);
}

static void store(const position *at, const x86_access *access, size_t times, value_origin value)
{
    const uint64_t address = address_of(at, access), stack = at->state.registers[X86_RSP];
    const x86_instruction *facts = &at->step->facts;
    x86_span spans[X86_MAX_SPANS];
    if (value && (!lowest_frame || stack < lowest_frame))
        lowest_frame = stack;
    if (facts->gathers && is_known(at, access))
        for (unsigned i = lanes_of(at, access, spans); i-- > 0;)
            shadow_store(spans[i].address, spans[i].bytes, value, at->index);
    else if (!address)
        shadow_merge_anywhere(value);
    else if (facts->selecting && !facts->repeats)
        shadow_merge(address, access->bytes, value, at->index);
    else
        shadow_store(address, access->bytes * times, value, at->index);
}

/* Flags that a step may leave as they were. */
static void mix_flags(const position *at, value_origin value)
{
    const register_set flags = at->step->facts.may_keep;
    const value_origin both = origin_of_mixture(at->index);
    const bool kept = read_registers(flags, 0, both, ROLE_DATA);
    if (kept)
        flow_note(value, both, NOT_IN_A_REGISTER, ROLE_DATA);
    write_registers(flags, 0, kept ? both : value);
}

/* Gives whether its index is not clean. */
static bool look_up(const position *at)
{
    const x86_access *access = at->step->facts.access;
    const uint64_t address = address_of(at, access);
    habits_note_look_up(at->index, address - at->state.registers[access->index] * access->scale, address);
    return read_registers(REGISTER(access->index), 0, origin_of(at->index), ROLE_INDEX);
}

static void move_data(const position *at)
{
    const x86_instruction *facts = &at->step->facts;
    const x86_access *const end = facts->access + facts->accesses;
    const size_t times = facts->repeats && at->step->probed ? at->state.registers[X86_RCX] : 1;
    const bool compares_strings = facts->repeats && (facts->writes & REGISTER(X86_OTHER_FLAGS));
    /* A string instruction's own counters take nothing from its data. */
    const register_set counters = facts->string ? facts->addressing | facts->selecting : 0;

    const value_origin own = origin_of(at->index);
    bool found =
        read_registers(facts->reads & ~counters & ~facts->only_kept, facts->low_reads, own, ROLE_DATA);
    for (const x86_access *access = facts->access; access < end; access++)
        if (access->loads) /* a comparison's count is only a bound */
            found |= compares_strings ? load_anywhere(at->index, ROLE_DATA) : load(at, access, times);
    found |= at->step->table_bytes && look_up(at);
    value_origin value = found ? own : CLEAN;
    if (facts->uneven || facts->floats)
        flow_note(value, own, NOT_IN_A_REGISTER, facts->uneven ? STEER_OPERAND : ROLE_FLOATS);
    board->steering.float_stand_ins |= facts->floats && !facts->uneven && at->step->in_site;
    if (compares_strings || (facts->flow != FLOW_ON && facts->flow != FLOW_RETURN)) {
        flow_note(value, own, NOT_IN_A_REGISTER, STEER_BRANCH);
        value = CLEAN;
    }
    for (const x86_access *access = facts->access; access < end; access++)
        if (access->stores && !at->step->in_site) /* a site's are in its footprint */
            store(at, access, times, value);
    if (facts->may_keep)
        mix_flags(at, value);
    write_registers(facts->writes & ~counters & ~facts->may_keep, facts->low_writes, value);
}

/* Outside code may read any memory, but for the frames of functions that have returned. `step` hands it the
 * registers, and `call` is where that code was entered. */
static void go_outside(unsigned step, unsigned call, register_set registers, uint64_t stack)
{
    if (lowest_frame && stack - (lowest_frame - RED_ZONE) < DEEPEST_STACK) {
        shadow_store(lowest_frame - RED_ZONE, stack - (lowest_frame - RED_ZONE), CLEAN, step);
        lowest_frame = stack;
    }
    if (read_registers(registers, 0, origin_of_mixture(step), ROLE_DATA))
        flow_note(origin_of_mixture(step), origin_of(call), NOT_IN_A_REGISTER, STEER_CALL);
    load_anywhere(call, STEER_CALL);
}

static void call_unknown(unsigned step, uint64_t stack)
{
    go_outside(step, step, x86_arguments(X86_INTEGER_ARGUMENTS, X86_FLOAT_ARGUMENTS), stack);
    write_registers(X86_RESULTS, 0, CLEAN);
    if (!outside.open)
        outside = (transfer){true, step, stack};
}

/* A text is taken to go on for as long as each of its pages has a value that is not clean. */
static bool read_text(uint64_t address, value_origin to)
{
    enum { PAGE = 4096 };
    bool found = false;
    for (; address < (uint64_t)1 << 47 && shadow_load(address, PAGE, to); address += PAGE)
        found = true;
    return found;
}

/* By a call of CALLEE_READS. */
static uint64_t bytes_read(const position *at)
{
    const uint64_t *registers = at->state.registers;
    return registers[x86_integer_argument(2)] *
           (callee_has_size(&at->step->callee) ? registers[x86_integer_argument(1)] : 1);
}

/* Whether the memory that a call of CALLEE_READS or CALLEE_PRINTS reads has such values. */
__attribute__((no_sanitize("address"))) static bool read_by_callee(const position *at, value_origin to)
{
    enum { WORDS_ON_THE_STACK = 32 };
    const callee *called = &at->step->callee;
    const uint64_t *registers = at->state.registers, *stack = (const uint64_t *)registers[X86_RSP];
    const bool has_size = callee_has_size(called);
    const uint64_t bytes = bytes_read(at);
    if (called->kind == CALLEE_READS)
        return shadow_load(registers[x86_integer_argument(0)], bytes, to) +
               (!has_size && shadow_load(registers[x86_integer_argument(1)], bytes, to));
    bool found = false;
    for (register_set left = called->arguments & X86_SCALARS; left; left &= left - 1)
        found |= read_text(registers[__builtin_ctzll(left)], to);
    for (unsigned i = 0; (called->arguments & X86_VECTORS) && i < WORDS_ON_THE_STACK; i++)
        found |= shadow_load((uintptr_t)&stack[i], sizeof *stack, to) + read_text(stack[i], to);
    return found;
}

static void call_known(const position *at)
{
    const callee *called = &at->step->callee;
    const uint64_t *registers = at->state.registers;
    const uint64_t to = registers[x86_integer_argument(0)], bytes = registers[x86_integer_argument(2)];
    const value_origin read = origin_of_mixture(at->index);
    steer_by(called->arguments, at->index, STEER_CALL);
    if (called->kind == CALLEE_READS)
        habits_note_buffer(at->index, bytes_read(at));
    if (called->kind == CALLEE_COPIES && at->step->probed)
        shadow_copy(to, registers[x86_integer_argument(1)], bytes, at->index);
    else if (called->kind == CALLEE_FILLS && at->step->probed) /* what it fills with has just steered */
        shadow_store(to, bytes, CLEAN, at->index);
    else if (called->kind != CALLEE_BY_VALUE && shadow_unclean_words() && read_by_callee(at, read))
        flow_note(read, origin_of(at->index), NOT_IN_A_REGISTER, STEER_CALL);
    write_registers(X86_RESULTS, 0, CLEAN);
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
static void give_memory(const footprint *touched, unsigned step)
{
    for (const x86_span *span = touched->written; span < touched->written + touched->spans; span++)
        shadow_store(span->address, span->bytes, origin_of(step), step);
    if (touched->unseen)
        shadow_merge_anywhere(origin_of(step));
}

static void give_output(const position *at)
{
    const memory_use memory = at->step->output.memory;
    outputs_count(at->index);
    if (memory != MEMORY_NONE)
        outputs_note_footprint(at->index, footprint_of_last_site());
    if (memory == MEMORY_WRITE)
        give_memory(footprint_of_last_site(), at->index);
    else if (memory == MEMORY_NONE)
        write_registers(REGISTER(at->step->output.number), 0, origin_of(at->index));
}

/* What main or a thread returns goes to outside code, as may what any function does while such code runs. */
static void follow_return(const position *at, uint64_t stack)
{
    if (at->step->facts.flow != FLOW_RETURN)
        return;
    if (stack == first_frame)
        steer_by(REGISTER(X86_RAX), at->index, STEER_CALL);
    returning = (transfer){outside.open, at->index, stack + sizeof(void *)};
}

static void follow_step(const position *at, uint64_t stack)
{
    const x86_instruction *facts = &at->step->facts;
    if (at->step->output.bytes) {
        give_output(at);
    } else if (facts->system || (!facts->known && !at->step->in_site)) {
        steer_by(unclean, at->index, facts->system ? STEER_CALL : STEER_OPERAND);
        load_anywhere(at->index, facts->system ? STEER_CALL : STEER_OPERAND);
    } else {
        const register_set index = at->step->table_bytes ? REGISTER(facts->access->index) : 0;
        steer_by((facts->addressing & ~index) | (only_blends(at) ? 0 : facts->selecting), at->index,
                 STEER_ADDRESS);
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
    if (returning.open && stack != returning.stack)
        go_outside(returning.step, outside.step, X86_RESULTS, returning.stack);
    through_pointer.open = returning.open = false;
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
    board->steering.denormals |= board->orders.on_timed_inputs && x86_met_denormal();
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
    habits_arrive((unsigned)frame->token);
    if (!runtime_is_past_timed_code())
        follow_steps(frame, vectors);
    runtime_end_probe();
}

void taint_start_call(void)
{
    x86_forget_denormals();
    write_registers(unclean, 0, CLEAN);
    lowest_frame = 0;
}

void taint_end_call(void)
{
    arrive(UINT64_MAX);
}
