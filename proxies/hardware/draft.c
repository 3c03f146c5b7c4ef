#include "proxies/hardware/draft.h"
#include "proxies/operand.h"
#include "base/support/text.h"
#include <math.h>

static const double SLACK = 0.01; /* cycles */

static unsigned register_of(const draft *d, const operand *item)
{
    return operand_holder(d->kit->proposed, item)->index;
}

void draft_start(draft *d, const kit *k, GString *text)
{
    *d = (draft){k, text};
    for (unsigned r = 0; r < LIMIT_OPERANDS; r++)
        for (unsigned i = 0; i < LIMIT_OPERANDS; i++)
            d->ready[r][i] = (double)NAN;
    EACH (operand, item, k->proposed->operands)
        if (operand_is_source(item))
            d->ready[register_of(d, item)][item->index] = 0;
}

double draft_ready(const draft *d, const operand *item, const operand *input)
{
    return d->ready[register_of(d, item)][input->index];
}

bool draft_same_register(const draft *d, const operand *a, const operand *b)
{
    return a && b && register_of(d, a) == register_of(d, b);
}

static x86_slot slot_of(const operand *item)
{
    if (!item)
        return (x86_slot){NULL};
    const bool lone_float = item->type->kind == KIND_VECTOR && item->type->bits < 128;
    return (x86_slot){text_intern("$%s", item->name), lone_float ? 128 : item->type->bits};
}

static void write_step(draft *d, const x86_part *part, x86_bank bank, step_operands o)
{
    if (!d->text)
        return;
    const x86_slots slots = {slot_of(o.x),       slot_of(o.y),          slot_of(o.to),
                             slot_of(o.address), slot_of(o.mask).place, o.merges};
    g_string_append_printf(d->text, "%s\n", x86_part_text(part, bank, &slots));
}

void draft_work(draft *d, const measured_part *p, step_operands o)
{
    write_step(d, p->part, p->bank, o);
    d->steps++;
    if (!x86_part_has(p->part, 'R'))
        return;
    const operand *sources[] = {x86_part_has(p->part, 'X') ? o.x : NULL,
                                x86_part_has(p->part, 'Y') ? o.y : NULL, o.address, o.mask,
                                o.merges ? o.to : NULL};
    double *to = d->ready[register_of(d, o.to)];
    for (unsigned i = 0; i < LIMIT_OPERANDS; i++) {
        double ready = part_accumulates(p) ? to[i] + p->accumulator_latency : (double)NAN;
        for (size_t s = 0; s < G_N_ELEMENTS(sources); s++)
            if (sources[s])
                ready = fmax(ready, d->ready[register_of(d, sources[s])][i] + p->latency);
        to[i] = ready;
    }
}

void draft_copy(draft *d, const operand *from, const operand *to)
{
    if (draft_same_register(d, from, to))
        return;
    const operand_kind kind = to->type->kind;
    write_step(d, x86_move_part(kind, kind), kit_bank(d->kit, kind), (step_operands){.y = from, .to = to});
    memcpy(d->ready[register_of(d, to)], d->ready[register_of(d, from)], sizeof d->ready[0]);
    d->copies++;
}

void draft_zero(draft *d, const operand *to)
{
    write_step(d, x86_zero_part(to->type->kind), kit_bank(d->kit, to->type->kind), (step_operands){.to = to});
    for (unsigned i = 0; i < LIMIT_OPERANDS; i++)
        d->ready[register_of(d, to)][i] = (double)NAN;
    d->copies++;
}

/* One that does not wait for its destination, on the same unit and with the same throughput; or `p`. */
static const measured_part *without_accumulator(const kit *k, const measured_part *p)
{
    EACH (measured_part, other, k->usable)
        if (part_accumulates(p) && !part_accumulates(other) && other->bank.kind == p->bank.kind &&
            kit_suits(k, other) && (other->part->units & p->part->units) &&
            fabs(other->throughput - p->throughput) < SLACK)
            return other;
    return p;
}

/* A folded operand is left out, since it would be loaded again. */
void draft_idle(draft *d, const measured_part *p, step_operands o)
{
    const operand *side = d->kit->spare[p->part->to][SPARE_SIDE];
    const operand *written = o.to && o.to->type->kind == p->bank.kind ? o.to : NULL;
    o.y = o.y && !o.y->folds ? o.y : NULL;
    o.x = o.x && !o.x->folds ? o.x : o.y ? o.y : written;
    o.y = o.y ? o.y : o.x;
    p = without_accumulator(d->kit, p);
    if (!o.x && !o.address) {
        o.x = o.y = d->kit->spare[p->bank.kind][SPARE_SIDE];
        draft_zero(d, o.x);
    }
    if (part_accumulates(p))
        draft_copy(d, o.x, side);
    draft_work(
        d, p,
        (step_operands){o.x, o.y, side, o.address, x86_part_takes_mask(p->part, p->bank) ? o.mask : NULL});
}

void draft_help(draft *d, const measured_part *p, step_operands o)
{
    draft_work(d, p, o);
    if (p->bank.kind == d->kit->main.kind && (p->part->units & d->own_units) &&
        p->throughput <= d->budget + SLACK) {
        d->budget -= p->throughput;
        return;
    }
    d->glue += 0.5 + p->throughput;
}

void draft_apply(draft *d, const measured_part *p, const operand *a, const operand *b, const operand *to)
{
    const bool swapped = a->folds || (part_accumulates(p) && draft_same_register(d, b, to));
    const operand *first = swapped ? b : a, *second = swapped ? a : b;
    if (part_accumulates(p))
        draft_copy(d, first, to);
    const operand *other = part_accumulates(p) && first == second ? to : second;
    draft_help(d, p, (step_operands){part_accumulates(p) ? other : first, other, to});
}

const operand *draft_absorb(draft *d, const operand *value, const operand *other, const operand *to)
{
    const kit *k = d->kit;
    const operand_kind file = k->main.kind, kind = other->type->kind;
    if (kind == KIND_MASK && file == KIND_VECTOR) {
        if (!value) {
            draft_zero(d, to);
            value = to;
        }
        draft_help(d, kit_masked(k), (step_operands){value, value, to, .mask = other});
        return to;
    }
    const operand *arrived = other;
    if (other->memory || kind != file)
        arrived = value ? k->spare[file][SPARE_SIDE] : to;
    if (other->memory)
        draft_work(d, kit_access(k, other, UNIT_LOAD), (step_operands){.to = arrived, .address = other});
    else if (kind != file)
        draft_help(d, kit_crossing(k, kind, file), (step_operands){other, other, arrived});
    if (!value)
        return arrived;
    draft_apply(d, kit_join(k, file, value->folds || arrived->folds), value, arrived, to);
    return to;
}

void draft_deliver(draft *d, const operand *value, const operand *output)
{
    if (value->type->kind == output->type->kind)
        draft_copy(d, value, output);
    else
        draft_help(d, kit_crossing(d->kit, value->type->kind, output->type->kind),
                   (step_operands){value, value, output});
}

double part_delay(const measured_part *p)
{
    return fmax(p->latency, part_accumulates(p) ? p->accumulator_latency : 0);
}
