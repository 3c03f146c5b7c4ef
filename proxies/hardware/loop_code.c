#include "proxies/hardware/loop_code.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include "base/x86/emit/emit_loop.h"
#include "base/x86/host/false_waits.h"

/* Enough to hide the loop's own instruction, and few enough to stay decoded. */
enum { STATEMENTS = 96 };

/* Shifts by 0 and by 1 have special encodings or short cuts. */
enum { USUAL_IMMEDIATE = 3 };

static const register_set FILES[] = {
    [KIND_VECTOR] = X86_VECTORS, [KIND_MASK] = X86_MASKS, [KIND_SCALAR] = X86_SCALARS};

/* Inputs keep their registers. What is written goes round groups of the others. */
typedef struct {
    const instruction *proposed;
    const form *code;
    unsigned vector_bits;
    int constant[KIND_IMMEDIATE], scratch; /* the first never change */
    int kept[LIMIT_OPERANDS];              /* or X86_NO_REGISTER for one that goes round */
    unsigned rank[LIMIT_OPERANDS], written[KIND_IMMEDIATE], groups[KIND_IMMEDIATE];
    register_set free;
    bool by_hand;
    const char *false_waits; /* that are broken, as in a build */
} layout;

static int nth_register(register_set set, unsigned index)
{
    for (index %= (unsigned)__builtin_popcountll(set); index > 0; index--)
        set &= set - 1;
    return __builtin_ctzll(set);
}

/* The last register of a file is never taken, so that what is written has one. */
static int take_register(layout *l, operand_kind kind)
{
    const int number = nth_register(l->free & FILES[kind], 0);
    if (__builtin_popcountll(l->free & FILES[kind]) > 1)
        l->free &= ~REGISTER(number);
    return number;
}

static const fixed_register *fixed_place(const operand *item)
{
    return item->fixed || !item->tied ? item->fixed : item->tied->fixed;
}

static layout lay_out(const instruction *proposed, const form *code)
{
    layout l = {proposed, code, MAX(128, operand_bank(proposed, KIND_VECTOR).bits)};
    l.by_hand = code == &proposed->proxy || code == &proposed->cautious || code == &proposed->real;
    l.false_waits = l.by_hand ? text_intern("%s %s", x86_false_waits(cpu_identify().core),
                                            proposed->waits->mnemonics ? proposed->waits->mnemonics : "")
                              : "";
    l.free = x86_sample_registers(true) & ~code->clobbers;
    EACH (operand, item, proposed->operands)
        l.free &= item->fixed ? ~REGISTER(item->fixed->number) : l.free;
    for (operand_kind kind = 0; kind < KIND_IMMEDIATE; kind++)
        l.constant[kind] = take_register(&l, kind);
    l.scratch = take_register(&l, KIND_SCALAR);
    EACH (operand, item, proposed->operands) {
        const operand_kind kind = item->type->kind;
        l.kept[item->index] = fixed_place(item) ? fixed_place(item)->number : X86_NO_REGISTER;
        if (fixed_place(item) || kind == KIND_IMMEDIATE || operand_holder(proposed, item) != item)
            continue;
        if (item->role == ROLE_INPUT)
            l.kept[item->index] = take_register(&l, kind);
        else if (item->role == ROLE_OUTPUT || template_mentions(code->text, item))
            l.rank[item->index] = l.written[kind]++;
    }
    for (operand_kind kind = 0; kind < KIND_IMMEDIATE; kind++)
        l.groups[kind] = l.written[kind]
                             ? MAX(1, (unsigned)__builtin_popcountll(l.free & FILES[kind]) / l.written[kind])
                             : 1;
    return l;
}

static int register_of(const layout *l, const operand *item, unsigned turn)
{
    item = operand_holder(l->proposed, item);
    const operand_kind kind = item->type->kind;
    if (l->kept[item->index] != X86_NO_REGISTER)
        return l->kept[item->index];
    return nth_register(l->free & FILES[kind],
                        turn % l->groups[kind] * l->written[kind] + l->rank[item->index]);
}

static x86_slot slot_of(int number, operand_kind kind, unsigned vector_bits)
{
    const unsigned bits = kind == KIND_VECTOR ? vector_bits : kind == KIND_MASK ? 16 : 64;
    return (x86_slot){x86_register_name(number, bits), bits};
}

/* `constant` is a vector that waits for nothing. */
static void add_bridge(GString *out, operand_kind from_kind, int from, operand_kind to_kind, int to,
                       unsigned bits, int constant)
{
    const x86_part *part = x86_move_part(from_kind, to_kind);
    const x86_slot source = slot_of(from, from_kind, bits), vector = slot_of(constant, KIND_VECTOR, bits);
    const x86_slot target = slot_of(to, to_kind, bits);
    g_string_append_printf(
        out, "%s\n",
        part ? x86_part_text(part, (x86_bank){from_kind, source.bits}, &(x86_slots){source, source, target})
             : x86_part_text(x86_masked_part(), (x86_bank){KIND_VECTOR, bits},
                             &(x86_slots){vector, vector, target, .mask = source.place}));
}

static void add_link(GString *out, const layout *l, const operand *from, const operand *to, unsigned turn)
{
    const int target = register_of(l, from, turn);
    add_bridge(out, to->type->kind, register_of(l, to, turn + 1), from->type->kind,
               from->memory ? l->scratch : target, l->vector_bits, l->constant[KIND_VECTOR]);
    if (from->memory)
        x86_emit_address_wait(out, l->scratch, target);
}

/* Sets afresh the inputs that the form changes, all but `chained`. */
static void add_resets(GString *out, const layout *l, bool accumulators, const operand *chained,
                       unsigned turn)
{
    EACH (operand, item, l->proposed->operands) {
        const operand_kind kind = item->type->kind;
        const bool accumulates = operand_holder(l->proposed, item) != item;
        if (item != chained && (accumulates ? accumulators : l->code->overwrites & OPERAND(item)))
            add_bridge(out, kind, l->constant[kind], kind, register_of(l, item, turn), l->vector_bits,
                       l->constant[KIND_VECTOR]);
    }
}

/* The operand `moved` is in the register `number`, and not in its own. */
static void add_use(GString *out, const layout *l, unsigned turn, const operand *moved, int number)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new();
    EACH (operand, item, l->proposed->operands) {
        const char *value =
            item->type->kind == KIND_IMMEDIATE
                ? text_intern("$%lld", CLAMP(USUAL_IMMEDIATE, item->low, item->high))
                : x86_register_name(item == moved ? number : register_of(l, item, turn), item->type->bits);
        g_ptr_array_add(values, (void *)value);
    }
    g_autofree char *text = template_expand(l->proposed, l->code->text, values);
    g_autoptr(GPtrArray) statements = template_statements(text);
    EACH (char, statement, statements) {
        const char *breaker = x86_wait_breaker(statement, l->false_waits);
        g_string_append_printf(out, "%s%s%s\n", breaker ? breaker : "", breaker ? "\n" : "", statement);
    }
}

/* Every pointer is to zeros, and then every index is zero too. Otherwise floats are ones, since a division
 * may be quicker on zeros. */
static const char *setup_of(const layout *l)
{
    g_autoptr(GString) setup = g_string_new(NULL);
    bool floats = false;
    EACH (operand, item, l->proposed->operands) {
        floats |= item->type->element != NULL;
        if (item->memory)
            x86_emit_point_at_zeros(setup, register_of(l, item, 0));
        else if (l->by_hand && item->role == ROLE_INPUT && item->type->kind == KIND_SCALAR)
            x86_emit_computed_value(setup, register_of(l, item, 0));
    }
    register_set vectors = floats && setup->len == 0 ? x86_sample_registers(false) & X86_VECTORS : 0;
    for (; vectors; vectors &= vectors - 1)
        x86_emit_float_ones(setup, __builtin_ctzll(vectors), l->vector_bits);
    return text_keep(setup->str);
}

static bool can_read_in_place(const layout *l, const operand *from, const operand *to)
{
    return from->type->kind == to->type->kind && !from->memory && !from->fixed && !fixed_place(to) &&
           operand_holder(l->proposed, from) == from && !(l->code->overwrites & OPERAND(from)) &&
           l->groups[to->type->kind] > 1;
}

loop_code loop_of_form(const instruction *proposed, const form *code, loop_shape shape, const operand *from,
                       const operand *to)
{
    layout l = lay_out(proposed, code);
    const bool chain = shape == LOOP_CHAIN, accumulates = chain && operand_holder(proposed, from) == to;
    unsigned period = 2;
    for (operand_kind kind = 0; kind < KIND_IMMEDIATE; kind++) {
        if (chain || shape == LOOP_SAME_OUTPUTS)
            l.groups[kind] = MIN(l.groups[kind], chain && !accumulates ? 2 : 1);
        period = MAX(period, l.groups[kind]);
    }
    const bool direct = chain && can_read_in_place(&l, from, to);
    g_autoptr(GPtrArray) statements = template_statements(code->text);
    loop_code loop = {setup_of(&l), .uses = period * MAX(1, STATEMENTS / (period * statements->len)),
                      .bridged = chain && !accumulates && !direct};
    g_autoptr(GString) body = g_string_new(NULL);
    for (unsigned turn = 0; turn < loop.uses; turn++) {
        if (loop.bridged)
            add_link(body, &l, from, to, turn);
        add_resets(body, &l, chain || shape == LOOP_CUT, from, turn);
        add_use(body, &l, turn, direct ? from : NULL,
                direct ? register_of(&l, to, turn + 1) : X86_NO_REGISTER);
    }
    loop.body = text_keep(body->str);
    return loop;
}

loop_code loop_of_mixture(const instruction *proposed, const form *code, const x86_part *beside,
                          x86_bank bank, unsigned count)
{
    form with_room = *code;
    const int spare = beside ? 63 - __builtin_clzll(x86_sample_registers(true) & FILES[bank.kind]) : 0;
    with_room.clobbers |= beside ? REGISTER(spare) : 0;
    const layout l = lay_out(proposed, beside ? &with_room : code);
    const char *filler = "nop";
    if (beside) {
        const x86_slot source = slot_of(l.constant[bank.kind], bank.kind, bank.bits);
        filler =
            x86_part_text(beside, bank, &(x86_slots){source, source, slot_of(spare, bank.kind, bank.bits)});
    }
    unsigned period = 1;
    for (operand_kind kind = 0; kind < KIND_IMMEDIATE; kind++)
        period = MAX(period, l.groups[kind]);
    loop_code loop = {setup_of(&l), .uses = period * MAX(1, STATEMENTS / (period * (1 + count))),
                      .by_width = !beside, .rough = true};
    g_autoptr(GString) body = g_string_new(NULL);
    for (unsigned turn = 0; turn < loop.uses; turn++) {
        add_resets(body, &l, false, NULL, turn);
        add_use(body, &l, turn, NULL, X86_NO_REGISTER);
        for (unsigned i = 0; i < count; i++)
            g_string_append_printf(body, "%s\n", filler);
    }
    loop.body = text_keep(body->str);
    return loop;
}

static loop_code repeated(const GString *once)
{
    enum { USES = STATEMENTS / 4 };
    g_autoptr(GString) body = g_string_new(NULL);
    for (unsigned i = 0; i < USES; i++)
        g_string_append(body, once->str);
    return (loop_code){"", text_keep(body->str), USES};
}

loop_code loop_of_no_ops(void)
{
    g_autoptr(GString) eight = g_string_new("nop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\n");
    loop_code loop = repeated(eight);
    loop.uses *= 8;
    loop.by_width = true;
    return loop;
}

loop_code loop_of_bridges(operand_kind first, operand_kind second, unsigned bits)
{
    g_autoptr(GString) once = g_string_new(NULL);
    const int here = x86_plain_register(first, 0), there = x86_plain_register(second, 1);
    add_bridge(once, first, here, second, there, bits, x86_plain_register(KIND_VECTOR, 2));
    add_bridge(once, second, there, first, here, bits, x86_plain_register(KIND_VECTOR, 2));
    return repeated(once);
}

loop_code loop_of_masked_bridges(unsigned bits)
{
    g_autoptr(GString) once = g_string_new(NULL);
    const int vector = x86_plain_register(KIND_VECTOR, 0);
    add_bridge(once, KIND_MASK, x86_plain_register(KIND_MASK, 0), KIND_VECTOR, vector, bits, vector);
    return repeated(once);
}

loop_code loop_of_address_bridges(void)
{
    g_autoptr(GString) once = g_string_new(NULL);
    const int scratch = x86_plain_register(KIND_SCALAR, 0), pointer = x86_plain_register(KIND_SCALAR, 1);
    add_bridge(once, KIND_SCALAR, pointer, KIND_SCALAR, scratch, 0, X86_FIRST_VECTOR);
    x86_emit_address_wait(once, scratch, pointer);
    return repeated(once);
}
