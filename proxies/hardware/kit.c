#include "proxies/hardware/kit.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"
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

/* The part is measured as an instruction of its own. Both of its sources are taken to be needed at once. */
static measured_part measure_part(gauge *g, const x86_part *part, x86_bank bank)
{
    g_autoptr(GPtrArray) operands = LIST_NEW(operand_free);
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

    form code = {(char *)x86_part_text(part, bank, &slots), .uses = x86_part_has(part, 'R') ? 1U << TO : 0};
    code.waits_for[TO] = (operand_set)(x86_part_has(part, 'Y') << Y | (accesses || accumulates) << OWN);
    const form_timing timing = gauge_form(g, &alone, &code, true);
    const double latency = timing.latency[x86_part_has(part, 'Y') ? Y : OWN][TO];
    const bool reads_two = x86_part_has(part, 'X') && part->to == bank.kind && !accumulates;
    const double as_a_pad =
        reads_two && !(part->flags & PART_IDIOM) ? latency_as_a_pad(g, &alone, part, bank, slots) : latency;
    return (measured_part){part,
                           bank,
                           timing_round_latency(fmin(latency, as_a_pad)),
                           timing_round_latency(timing.latency[OWN][TO]),
                           timing_round_throughput(timing.throughput),
                           !accumulates && timing_waits_falsely(timing.throughput, timing.same_outputs),
                           fabs(latency - as_a_pad) > SAME_LATENCY};
}

static measured_part figures_of(gauge *g, const x86_part *part, x86_bank bank)
{
    const char *name = text_intern("%s at %u", part->text, bank.bits);
    if (!g_hash_table_contains(g->remembered, name)) {
        const measured_part measured = measure_part(g, part, bank);
        g_hash_table_insert(g->remembered, (void *)name, g_memdup2(&measured, sizeof measured));
    }
    return *(measured_part *)g_hash_table_lookup(g->remembered, name);
}

static bool is_twin(const x86_part *part, const instruction *proposed)
{
    g_autoptr(GPtrArray) statements = template_statements(proposed->real.text ? proposed->real.text : "");
    EACH (char, statement, statements) {
        statement[strcspn(statement, " \t")] = '\0';
        if (x86_part_shares_circuit(part, statement))
            return true;
    }
    return false;
}

static const operand *spare_temp(instruction *proposed, x86_bank bank, spare_role role)
{
    static const char *const FILES[] = {[KIND_VECTOR] = "v", [KIND_MASK] = "k", [KIND_SCALAR] = "r"};
    static const char *const ROLES[] = {[SPARE_EARLY] = "early", [SPARE_RUN] = "run", [SPARE_SIDE] = "side"};
    const char *name = text_intern("%s%s", FILES[bank.kind], ROLES[role]);
    operand *found;
    while ((found = operand_find(proposed, name, NULL)) && !found->spare)
        name = text_intern("%s_", name);
    if (!found)
        found = operand_add(proposed, name, x86_plain_type(bank.kind, bank.bits), ROLE_TEMP, NULL);
    if (found)
        found->spare = true;
    return found;
}

x86_bank kit_bank(const kit *k, operand_kind kind)
{
    return kind == k->main.kind ? k->main : operand_bank(k->proposed, kind);
}

/* Gives the indices of the usable parts. Where the compiler may choose any of 32 registers, all must do. */
static void add_bank(kit *k, gauge *g, x86_bank bank, bool avx512, feature_test *has, GArray *usable)
{
    g_autoptr(GPtrArray) parts = x86_parts_of(bank, has);
    EACH (x86_part, part, parts) {
        if (!kit_bank(k, part->to).bits || (avx512 && (part->flags & PART_VEX)))
            continue;
        const measured_part measured = figures_of(g, part, bank);
        if (!measured.waits_falsely && !measured.unsteady && !(part->flags & PART_IDIOM) &&
            measured.throughput > 0 && !is_twin(part, k->proposed))
            g_array_append_val(usable, k->measured->len);
        g_array_append_val(k->measured, measured);
    }
}

kit *kit_new(gauge *g, const description *extension, instruction *proposed, feature_test *has)
{
    g_autoptr(kit) k = g_new0(kit, 1);
    *k = (kit){proposed, operand_main_bank(proposed), VALUES_NEW(measured_part), g_ptr_array_new()};
    g_autoptr(GArray) usable = VALUES_NEW(unsigned);
    for (operand_kind kind = 0; kind < KIND_IMMEDIATE; kind++) {
        const x86_bank bank = kit_bank(k, kind);
        for (spare_role role = 0; bank.bits && role < SPARES; role++)
            if (!(k->spare[kind][role] = spare_temp(proposed, bank, role)))
                return NULL;
        if (bank.bits)
            add_bank(k, g, bank, x86_includes_avx512(extension->requires), has, usable);
    }
    EACH_VALUE (unsigned, index, usable)
        g_ptr_array_add(k->usable, &g_array_index(k->measured, measured_part, *index));
    return g_steal_pointer(&k);
}

void kit_free(kit *k)
{
    g_array_unref(k->measured);
    g_ptr_array_unref(k->usable);
    g_free(k);
}

const measured_part *kit_plainest(const kit *k, hardware_unit which, operand_kind to)
{
    const measured_part *first = NULL;
    EACH_VALUE (measured_part, p, k->measured) {
        if (p->bank.kind != k->main.kind || !(p->part->units & ON(which)))
            continue;
        if (p->part->to == to)
            return p;
        first = first ? first : p;
    }
    return first;
}

bool kit_suits(const kit *k, const measured_part *p)
{
    const bool floats = p->part->flags & PART_FLOATS;
    return p->part->to == p->bank.kind && !x86_part_has(p->part, 'P') &&
           (p->bank.kind != KIND_VECTOR || floats == k->floats);
}

/* Of two that take the same time, the earlier stays. */
static const measured_part *cheaper(const kit *k, const measured_part *best, const measured_part *p)
{
    if (!best)
        return p;
    const double penalty[] = {kit_suits(k, best) ? 0 : 1, kit_suits(k, p) ? 0 : 1};
    const double copy[] = {part_accumulates(best) ? 0.01 : 0, part_accumulates(p) ? 0.01 : 0};
    return p->latency + p->throughput + penalty[1] + copy[1] <
                   best->latency + best->throughput + penalty[0] + copy[0]
               ? p
               : best;
}

static bool is_plain_pair(const measured_part *p, operand_kind kind)
{
    return p->bank.kind == kind && p->part->to == kind && part_capacity(p) == 2 &&
           (p->part->units & (ON(UNIT_ADD) | ON(UNIT_LOGIC)));
}

const measured_part *kit_join(const kit *k, operand_kind kind, bool memory)
{
    const measured_part *best = NULL;
    EACH (measured_part, p, k->usable)
        if (is_plain_pair(p, kind) && !(memory && (p->part->flags & PART_NO_MEMORY)))
            best = cheaper(k, best, p);
    return best || !memory ? best : kit_join(k, kind, false);
}

const measured_part *kit_masked(const kit *k)
{
    const measured_part *best = NULL;
    EACH (measured_part, p, k->usable)
        if (is_plain_pair(p, KIND_VECTOR) && x86_part_takes_mask(p->part, p->bank))
            best = cheaper(k, best, p);
    return best;
}

const measured_part *kit_crossing(const kit *k, operand_kind from, operand_kind to)
{
    EACH (measured_part, p, k->usable)
        if (p->bank.kind == from && p->part->to == to)
            return p;
    return NULL;
}

/* One byte, where its type does not say. */
static unsigned bytes_at(const operand *pointer)
{
    const char *name = pointer->pointer ? pointer->pointer : "void *";
    name += g_str_has_prefix(name, "const ") ? strlen("const ") : 0;
    g_autofree char *pointee = g_strndup(name, strlen(name) - strlen(" *"));
    const operand_type *type = x86_type_find(pointee, NULL);
    return type ? type->bits / 8 : 1;
}

static unsigned bytes_moved(const measured_part *p)
{
    return p->part->bytes ? p->part->bytes : p->bank.bits / 8;
}

const measured_part *kit_access(const kit *k, const operand *pointer, hardware_unit which)
{
    EACH (measured_part, p, k->usable)
        if (p->bank.kind == k->main.kind && (p->part->units & ON(which)) &&
            bytes_moved(p) <= bytes_at(pointer))
            return p;
    return NULL;
}

bool kit_is_complete(const kit *k)
{
    EACH (operand, item, k->proposed->operands) {
        const operand_kind kind = item->type->kind, main_kind = k->main.kind;
        bool reached = kind == KIND_IMMEDIATE || item->role == ROLE_TEMP;
        if (item->memory)
            reached = kit_access(k, item, UNIT_LOAD) && kit_access(k, item, UNIT_STORE);
        else if (!reached && kind == main_kind)
            reached = true;
        else if (!reached && item->role == ROLE_OUTPUT)
            reached = kit_crossing(k, main_kind, kind) && kit_join(k, kind, false);
        else if (!reached)
            reached = kind == KIND_MASK && main_kind == KIND_VECTOR ? kit_masked(k)
                                                                    : kit_crossing(k, kind, main_kind);
        if (!reached)
            return false;
    }
    return kit_join(k, k->main.kind, false);
}
