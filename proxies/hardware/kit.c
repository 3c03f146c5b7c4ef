#include "proxies/hardware/kit.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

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

/* One that computes on the other kind of numbers is wanted only if it is the first on some unit. */
static bool is_wanted(const kit *k, const x86_part *part, x86_bank bank, unsigned units_so_far)
{
    const bool floats = part->flags & PART_FLOATS;
    return bank.kind != KIND_VECTOR || part->to != KIND_VECTOR || x86_part_has(part, 'P') ||
           floats == k->floats || (part->units & ~units_so_far) || part == x86_masked_part();
}

/* Gives the indices of the usable parts. Where the compiler may choose any of 32 registers, all must do. */
static void add_bank(kit *k, gauge *g, x86_bank bank, bool avx512, feature_test *has, GArray *usable)
{
    g_autoptr(GPtrArray) parts = x86_parts_of(bank, has);
    unsigned units = 0;
    EACH (x86_part, part, parts) {
        if (!kit_bank(k, part->to).bits || (avx512 && (part->flags & PART_VEX)) ||
            !is_wanted(k, part, bank, units))
            continue;
        units |= part->units;
        const measured_part measured = part_measure(g, part, bank);
        if (!measured.waits_falsely && !measured.unsteady && !(part->flags & (PART_IDIOM | PART_UNEVEN)) &&
            measured.throughput > 0 && !is_twin(part, k->proposed))
            g_array_append_val(usable, k->measured->len);
        g_array_append_val(k->measured, measured);
    }
}

kit *kit_new(gauge *g, const description *extension, instruction *proposed, const hardware *stated,
             feature_test *has)
{
    g_autoptr(kit) k = g_new0(kit, 1);
    *k = (kit){proposed, operand_main_bank(proposed), VALUES_NEW(measured_part), g_ptr_array_new(),
               .stated = stated};
    k->floats =
        stated && (ON(stated->unit) & (ON(UNIT_FLOAT_ADD) | ON(UNIT_FLOAT_MULTIPLY) | ON(UNIT_DIVIDE)));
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

static const measured_part *probe_of(const kit *k, hardware_unit which, operand_kind kind)
{
    EACH_VALUE (measured_part, p, k->measured)
        if (p->bank.kind == kind && p->part->to == kind && (p->part->units & ON(which)) &&
            !part_accumulates(p) && !p->waits_falsely && p->throughput > 0)
            return p;
    return NULL;
}

void kit_examine(const kit *k, gauge *g, measured_part *p)
{
    static const hardware_unit PROBED[] = {UNIT_MULTIPLY, UNIT_SHIFT, UNIT_SHUFFLE, UNIT_FLOAT_ADD};
    p->examined = true;
    p->operations = part_count_operations(g, p);
    for (size_t i = 0; i < G_N_ELEMENTS(PROBED) && p->bank.kind != KIND_MASK; i++) {
        const measured_part *probe = probe_of(k, PROBED[i], p->bank.kind);
        if (probe && part_shares_ports(g, p, probe))
            p->ports |= ON(PROBED[i]);
    }
}
