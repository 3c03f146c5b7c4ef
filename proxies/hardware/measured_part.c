#include "proxies/hardware/measured_part.h"
#include "base/support/text.h"
#include "proxies/operand.h"
#include <math.h>

/* The operands of a part while it is measured. */
enum { TO, X, Y, OWN };

/* In cycles: two measurements of one latency are never further apart. */
static const double SAME_LATENCY = 1.5;

bool part_accumulates(const measured_part *p)
{
    return p->part->flags & PART_ACCUMULATES;
}

unsigned part_capacity(const measured_part *p)
{
    return (unsigned)(x86_part_has(p->part, 'X') + x86_part_has(p->part, 'Y') + part_accumulates(p));
}

/* On some cores a register that an integer instruction wrote delays every float instruction that reads it. */
static x86_slot add_slot(instruction *alone, const char *name, x86_bank bank, operand_role role, bool floats)
{
    const operand_type *type =
        floats ? x86_type_find(text_intern("__m%u", bank.bits), NULL) : x86_plain_type(bank.kind, bank.bits);
    operand_add(alone, name, type, role, NULL);
    return (x86_slot){text_intern("$%s", name), bank.bits};
}

/* A pad reads one register twice. From Golden Cove on, a shift is quicker so than with a constant count. */
static double latency_as_a_pad(gauge *g, const instruction *alone, const x86_part *part, x86_bank bank,
                               x86_slots slots)
{
    slots.x = slots.y;
    form code = {(char *)x86_part_text(part, bank, &slots), .uses = 1U << TO};
    code.waits_for[TO] = 1U << Y;
    return gauge_latency(g, alone, &code, alone->operands->pdata[Y], alone->operands->pdata[TO], true);
}

/* The part as an instruction of its own. */
typedef struct {
    instruction alone;
    x86_slots slots;
    form code;
} specimen;

static void specimen_clear(specimen *s)
{
    g_ptr_array_unref(s->alone.operands);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(specimen, specimen_clear)

/* Both of its sources are taken to be needed at once. */
static specimen specimen_of(const x86_part *part, x86_bank bank)
{
    GPtrArray *operands = LIST_NEW(operand_free);
    instruction alone = {.operands = operands};
    const unsigned other_bits = part->to == KIND_VECTOR ? 128 : part->to == KIND_MASK ? 16 : 64;
    const x86_bank to = part->to == bank.kind ? bank : (x86_bank){part->to, other_bits};
    const bool floats = part->flags & PART_FLOATS;
    x86_slots slots = {.to = add_slot(&alone, "to", to, ROLE_OUTPUT, floats)};
    slots.x = add_slot(&alone, "x", bank, ROLE_INPUT, floats);
    slots.y = add_slot(&alone, "y", bank, ROLE_INPUT, floats);
    const bool accesses = x86_part_has(part, 'P'), accumulates = part->flags & PART_ACCUMULATES;
    if (accesses || accumulates)
        slots.address =
            add_slot(&alone, "own", accesses ? (x86_bank){KIND_SCALAR, 64} : bank, ROLE_INPUT, floats);
    if (accesses)
        ((operand *)operands->pdata[OWN])->memory = MEMORY_READ;
    if (accumulates)
        ((operand *)operands->pdata[TO])->tied = operands->pdata[OWN];

    form code = {(char *)x86_part_text(part, bank, &slots), .uses = x86_part_has(part, 'R') ? 1U << TO : 0,
                 .clobbers = part->clobbers};
    code.waits_for[TO] = (operand_set)(x86_part_has(part, 'Y') << Y | (accesses || accumulates) << OWN);
    return (specimen){alone, slots, code};
}

static measured_part measure_part(gauge *g, const x86_part *part, x86_bank bank)
{
    g_auto(specimen) s = specimen_of(part, bank);
    const bool accumulates = part->flags & PART_ACCUMULATES;
    const form_timing timing = gauge_form(g, &s.alone, &s.code, true);
    const double latency = timing.latency[x86_part_has(part, 'Y') ? Y : OWN][TO];
    const bool reads_two = x86_part_has(part, 'X') && part->to == bank.kind && !accumulates;
    const double as_a_pad = reads_two && !(part->flags & PART_IDIOM)
                                ? latency_as_a_pad(g, &s.alone, part, bank, s.slots)
                                : latency;
    return (measured_part){part,
                           bank,
                           timing_round_latency(fmin(latency, as_a_pad)),
                           timing_round_latency(timing.latency[OWN][TO]),
                           timing_round_throughput(timing.throughput),
                           !accumulates && timing_waits_falsely(timing.throughput, timing.same_outputs),
                           fabs(latency - as_a_pad) > SAME_LATENCY,
                           .operations = 1};
}

measured_part part_measure(gauge *g, const x86_part *part, x86_bank bank)
{
    const char *name = text_intern("%s at %u", part->text, bank.bits);
    if (!g_hash_table_contains(g->remembered, name)) {
        const measured_part measured = measure_part(g, part, bank);
        g_hash_table_insert(g->remembered, (void *)name, g_memdup2(&measured, sizeof measured));
    }
    return *(measured_part *)g_hash_table_lookup(g->remembered, name);
}

unsigned part_count_operations(gauge *g, const measured_part *p)
{
    g_auto(specimen) s = specimen_of(p->part, p->bank);
    return (unsigned)fmax(1, gauge_operations(g, &s.alone, &s.code, p->throughput, true));
}

/* On ports of their own they take as long as the slower, and on the same ones as long as both. */
bool part_shares_ports(gauge *g, const measured_part *p, const measured_part *probe)
{
    g_auto(specimen) s = specimen_of(p->part, p->bank);
    const unsigned count = (unsigned)CLAMP(round(p->throughput / probe->throughput), 1, 4);
    const double probes = count * probe->throughput;
    return gauge_mixture(g, &s.alone, &s.code, probe->part, probe->bank, count) >
           fmax(p->throughput, probes) + 0.6 * fmin(p->throughput, probes);
}
