#include "proxies/hardware/recipe.h"
#include "proxies/hardware/padding.h"
#include "proxies/operand.h"
#include <math.h>

/* In uses of the core. Throughputs are not measured more finely. */
static const double SLACK = 0.15;

typedef struct {
    draft draft;
    const demand *asked;
    const recipe *recipe;
    unsigned idle;                          /* further copies of the core */
    const operand *sources[LIMIT_OPERANDS]; /* of the primary output: first those that are needed first */
    unsigned count;
    step_operands core;
    operand_set in_core; /* the sources that it waits for */
    bool in_two_operations;
} writer;

static const instruction *proposed_of(const writer *w)
{
    return w->draft.kit->proposed;
}

static double asked_for(const writer *w, const operand *input, const operand *output)
{
    return output ? w->asked->latency[input->index][output->index] : 0;
}

static const operand *spare(const writer *w, operand_kind kind, spare_role role)
{
    return w->draft.kit->spare[kind][role];
}

static bool is_data(const writer *w, const operand *source)
{
    return !source->memory && source->type->kind == w->draft.kit->main.kind;
}

static void list_sources(writer *w)
{
    const operand *primary = w->recipe->primary;
    EACH (operand, item, proposed_of(w)->operands) {
        if (!operand_is_source(item) || isnan(asked_for(w, item, primary)))
            continue;
        unsigned at = w->count++;
        for (; at > 0 && asked_for(w, w->sources[at - 1], primary) < asked_for(w, item, primary); at--)
            w->sources[at] = w->sources[at - 1];
        w->sources[at] = item;
    }
}

/* ---- The core ---- */

static bool is_memory_core(const writer *w)
{
    return x86_part_has(w->recipe->core->part, 'P');
}

/* Removes and gives the source that has the best claim to a place of its own in the core. */
static const operand *take_source(const writer *w, operand_set *left)
{
    const operand *best = NULL;
    for (unsigned i = 0; i < w->count; i++) {
        const operand *item = w->sources[i];
        if ((*left & OPERAND(item)) && is_data(w, item) &&
            (!best || item->folds || !(best->folds || w->recipe->from_first)))
            best = item;
    }
    *left &= best ? ~OPERAND(best) : *left;
    return best;
}

static const operand *take_kind(const writer *w, operand_set *left, bool pointer)
{
    const memory_use wanted = w->asked->on == UNIT_STORE ? MEMORY_WRITE : MEMORY_READ;
    for (unsigned i = 0; i < w->count; i++) {
        const operand *item = w->sources[i];
        if ((*left & OPERAND(item)) && (pointer ? item->memory == wanted : item->type->kind == KIND_MASK)) {
            *left &= ~OPERAND(item);
            return item;
        }
    }
    return NULL;
}

/* Makes one value of the sources that have no place of their own. A lean stand-in drops all but one. */
static const operand *merge_rest(writer *w, operand_set left)
{
    const operand *value = take_source(w, &left), *early = spare(w, w->draft.kit->main.kind, SPARE_EARLY);
    for (unsigned i = 0; i < w->count; i++) {
        const operand *item = w->sources[i];
        if ((left & OPERAND(item)) && (!w->recipe->lean || (item->memory && !value)))
            value = draft_absorb(&w->draft, value, item, early);
    }
    return value;
}

/* Shares the sources in `left` among the core's places, and gives the value that it accumulates, if any. */
static const operand *fill_places(writer *w, operand_set left, step_operands *o)
{
    const measured_part *core = w->recipe->core;
    const operand *in_place = NULL;
    o->address = is_memory_core(w) ? take_kind(w, &left, true) : NULL;
    o->mask = x86_part_takes_mask(core->part, core->bank) ? take_kind(w, &left, false) : NULL;
    for (unsigned i = 0; i < w->count; i++)
        if ((left & OPERAND(w->sources[i])) && draft_same_register(&w->draft, w->sources[i], o->to))
            in_place = w->sources[i];
    unsigned places = part_capacity(core);
    o->merges = o->mask && in_place && core->part->to == KIND_VECTOR && !part_accumulates(core) &&
                (unsigned)__builtin_popcount(left) > places;
    const operand *values[3] = {NULL};
    unsigned filled = 0;
    if (o->merges || (in_place && part_accumulates(core) && places > 1)) {
        left &= ~OPERAND(in_place);
        places -= !o->merges;
    } else {
        in_place = NULL;
    }
    while (filled + 1 < places && (values[filled] = take_source(w, &left)))
        filled++;
    if (places > 0 && (values[filled] = merge_rest(w, left)))
        filled++;
    if (filled == 0 && !in_place && places > 0)
        draft_zero(&w->draft, values[filled++] = spare(w, core->bank.kind, SPARE_EARLY));
    const operand *last = filled ? values[filled - 1] : in_place;
    o->y = values[0] ? values[0] : last;
    o->x = values[1] ? values[1] : last;
    return part_accumulates(core) && !in_place ? last : NULL;
}

/* Each idle instruction becomes ready with the core, and is younger, so it takes the unit just after it. */
static void add_idle(writer *w)
{
    step_operands o = w->core;
    const bool x_lost = draft_same_register(&w->draft, o.x, o.to),
               y_lost = draft_same_register(&w->draft, o.y, o.to);
    if (x_lost != y_lost)
        o.x = o.y = x_lost ? o.y : o.x;
    for (unsigned i = 0; i < w->idle; i++)
        draft_idle(&w->draft, w->recipe->core, o);
}

/* Gives the register of its result. */
static const operand *add_core(writer *w, unsigned early)
{
    const measured_part *core = w->recipe->core;
    const operand *primary = w->recipe->primary;
    operand_set left = 0;
    bool direct = primary && primary->type->kind == core->part->to;
    for (unsigned i = 0; i < w->count; i++) {
        left |= i < early ? OPERAND(w->sources[i]) : 0;
        direct &= i < early || !draft_same_register(&w->draft, w->sources[i], primary);
    }
    w->core.to = direct ? primary : spare(w, core->part->to, SPARE_RUN);
    const operand *accumulator = fill_places(w, left, &w->core);
    if (accumulator)
        draft_copy(&w->draft, accumulator, w->core.to);
    draft_work(&w->draft, core, w->core);
    add_idle(w);
    if (w->asked->on == UNIT_STORE)
        return w->core.y;
    for (unsigned i = 0; i < w->count; i++)
        w->in_core |= isnan(draft_ready(&w->draft, w->core.to, w->sources[i])) ? 0 : OPERAND(w->sources[i]);
    return w->core.to;
}

/* ---- The outputs ---- */

/* The cycles that `value` lacks: for a lean stand-in on the path that lacks least, otherwise most. */
static double lacking(const writer *w, const operand *value, const operand *output)
{
    double cycles = (double)NAN;
    EACH (operand, input, proposed_of(w)->operands)
        if (operand_is_source(input))
            cycles = (w->recipe->lean ? fmin : fmax)(cycles, asked_for(w, input, output) -
                                                                 draft_ready(&w->draft, value, input));
    return cycles;
}

static void pad(writer *w, const operand *value, double cycles)
{
    if (!w->recipe->lean)
        padding_add(&w->draft, value, cycles);
}

/* Joins the sources that the core has not read, and pads on both sides of that. */
static const operand *join_late(writer *w, const operand *value, double tail)
{
    const kit *k = w->draft.kit;
    const operand *primary = w->recipe->primary, *late[LIMIT_OPERANDS];
    unsigned count = 0;
    for (unsigned i = 0; i < w->count; i++)
        if (!(w->in_core & OPERAND(w->sources[i])))
            late[count++] = w->sources[i];
    if (count == 0 || w->recipe->lean)
        return value;
    const double join = kit_join(k, k->main.kind, false)->latency;
    double after = 0;
    for (unsigned i = 0; i < count; i++)
        after = fmax(after, asked_for(w, late[i], primary) - (count - i) * join - tail);
    pad(w, value,
        lacking(w, value, primary) - count * join - tail - padding_foreseen(&w->draft, k->main.kind, after));
    for (unsigned i = 0; i < count; i++) {
        const bool finishes = i + 1 == count && primary->type->kind == k->main.kind;
        value =
            draft_absorb(&w->draft, value, late[i], finishes ? primary : spare(w, k->main.kind, SPARE_RUN));
    }
    return value;
}

/* Gives a register in which the output's value can be read, in the main file if there is one. */
static const operand *finish_primary(writer *w, const operand *value)
{
    const operand *primary = w->recipe->primary;
    const operand_kind from = value->type->kind, to = primary->type->kind;
    const double tail = from == to ? 0 : kit_crossing(w->draft.kit, from, to)->latency;
    if (w->asked->on == UNIT_STORE) {
        draft_copy(&w->draft, value, spare(w, from, SPARE_RUN));
        value = spare(w, from, SPARE_RUN);
    }
    value = join_late(w, value, tail);
    pad(w, value, lacking(w, value, primary) - tail);
    draft_deliver(&w->draft, value, primary);
    return from == to ? primary : value;
}

/* Without work: a copy of something that it should wait for, or else zero. */
static void fill_freely(writer *w, const operand *output, const operand *value)
{
    const operand *from = NULL;
    EACH (operand, input, proposed_of(w)->operands)
        if (operand_is_source(input) && !input->memory && !input->folds &&
            input->type->kind == output->type->kind && draft_ready(&w->draft, input, input) == 0 &&
            !isnan(asked_for(w, input, output)) && !draft_same_register(&w->draft, from, output))
            from = input;
    if (value && value->type->kind == output->type->kind && lacking(w, value, output) >= 0)
        from = value;
    if (from && output->type->kind != KIND_MASK)
        draft_copy(&w->draft, from, output);
    else if (!output->tied && output->type->kind != KIND_MASK) /* zeroing a mask takes a port */
        draft_zero(&w->draft, output);
}

/* Whether the throughput that is asked leaves room for a second operation beside the core. */
static bool has_room_for(const writer *w, const measured_part *second)
{
    const double plainest = kit_join(w->draft.kit, w->draft.kit->main.kind, false)->throughput;
    return !w->in_two_operations && fmax(second->throughput, 2 * plainest) <= w->asked->throughput + 0.01;
}

/* An output in another file than the primary's is computed beside the core, from the same values. */
static bool add_beside_core(writer *w, const operand *output)
{
    const kit *k = w->draft.kit;
    const step_operands *core = &w->core;
    const operand_kind kind = output->type->kind;
    const measured_part *part = kind != k->main.kind ? kit_crossing(k, k->main.kind, kind)
                                : core->mask         ? kit_masked(k)
                                                     : kit_join(k, kind, true);
    if (kind == w->recipe->primary->type->kind || !core->y || core->merges ||
        part_accumulates(w->recipe->core) || part_accumulates(part) || part_capacity(part) < 2 ||
        (core->mask && !x86_part_takes_mask(part->part, part->bank)) ||
        draft_same_register(&w->draft, core->x, core->to) ||
        draft_same_register(&w->draft, core->y, core->to))
        return false;
    EACH (operand, input, proposed_of(w)->operands)
        if (operand_is_source(input) && !isnan(asked_for(w, input, output)) && !(w->in_core & OPERAND(input)))
            return false;
    const step_operands operands = {core->x, core->y, output, .mask = core->mask};
    if (has_room_for(w, part)) {
        draft_work(&w->draft, part, operands);
        w->draft.budget = fmax(0, w->draft.budget - kit_join(k, k->main.kind, false)->throughput);
        w->in_two_operations = true;
    } else {
        draft_help(&w->draft, part, operands);
    }
    return true;
}

/* `value` is the output before it, which it is made from where nothing better offers. */
static const operand *add_secondary(writer *w, const operand *output, const operand *value)
{
    draft *d = &w->draft;
    const operand_kind file = d->kit->main.kind;
    if (w->recipe->lean) {
        fill_freely(w, output, value);
        return value;
    }
    g_assert(value); /* only a lean one may lack a core */
    if (!add_beside_core(w, output)) {
        const operand *rest = NULL, *run = spare(w, file, SPARE_RUN);
        const operand *to = output->type->kind == file ? output : run;
        EACH (operand, input, proposed_of(w)->operands)
            if (operand_is_source(input) && !isnan(asked_for(w, input, output)) &&
                isnan(draft_ready(d, value, input)))
                rest =
                    draft_absorb(d, rest, input,
                                 draft_same_register(d, rest, output) ? output : spare(w, file, SPARE_EARLY));
        if (rest || value->type->kind != output->type->kind)
            value = draft_absorb(d, rest, value, to);
        draft_deliver(d, value, output);
    }
    pad(w, output, lacking(w, output, output));
    return output->type->kind == file ? output : value;
}

static void add_stores(writer *w, const operand *value)
{
    EACH (operand, item, proposed_of(w)->operands)
        if (item->memory == MEMORY_WRITE && item != w->core.address && value &&
            value->type->kind == w->draft.kit->main.kind)
            draft_work(&w->draft, kit_access(w->draft.kit, item, UNIT_STORE),
                       (step_operands){.y = value, .address = item});
}

static void write_all(writer *w, GString *text)
{
    const kit *k = w->draft.kit;
    const recipe *r = w->recipe;
    draft_start(&w->draft, k, text);
    w->draft.own_units = ON(w->asked->on);
    if (x86_unit_is_everywhere(w->asked->on, k->main.kind))
        w->draft.own_units |= ON(UNIT_ADD) | ON(UNIT_LOGIC);
    w->draft.budget = w->asked->unit_is_idle ? 0 : w->asked->throughput - (r->core ? r->core->throughput : 0);
    list_sources(w);
    const operand *value = r->core ? add_core(w, w->count - MIN(r->late, w->count)) : NULL;
    if (r->core && r->primary)
        value = finish_primary(w, value);
    add_stores(w, value);
    EACH (operand, output, k->proposed->operands)
        if (output->role == ROLE_OUTPUT && (output != r->primary || !r->core))
            value = add_secondary(w, output, value);
}

/* ---- How near it comes ---- */

static void compare_latencies(const writer *w, recipe_fit *fit)
{
    unsigned paths = 0;
    EACH (operand, output, proposed_of(w)->operands)
        EACH (operand, input, proposed_of(w)->operands) {
            if (output->role != ROLE_OUTPUT || !operand_is_source(input) ||
                isnan(asked_for(w, input, output)))
                continue;
            const double over = fmax(0, draft_ready(&w->draft, output, input)) - asked_for(w, input, output);
            *(over > 0 ? &fit->more_latency : &fit->less_latency) += fabs(over);
            fit->lateness = fmax(fit->lateness, over);
            fit->absent += isnan(draft_ready(&w->draft, output, input)) != 0;
            paths++;
        }
    fit->more_latency /= MAX(paths, 1);
    fit->less_latency /= MAX(paths, 1);
}

/* The first writing finds how much of the unit's time is left, and the second fills that. */
recipe_fit recipe_write(const kit *k, const demand *asked, const recipe *r, GString *text)
{
    writer first = {{k}, asked, r};
    write_all(&first, NULL);
    const double wanted = r->core ? first.draft.budget / r->core->throughput : 0;
    const double idle = fmax(0, r->lean ? fmin(floor(wanted + SLACK), (double)asked->uops - first.draft.steps)
                                        : ceil(wanted - SLACK));
    recipe_fit fit = {.more_work = idle - wanted > SLACK ? idle - wanted : 0,
                      .less_work = fmax(0, wanted - idle),
                      .glue = first.draft.glue,
                      .steps = first.draft.steps + (unsigned)idle,
                      .copies = first.draft.copies,
                      .idle = (unsigned)idle};
    compare_latencies(&first, &fit);
    const unsigned within_core = r->core ? r->core->operations - 1 : 0;
    fit.more_operations = within_core < asked->uops ? 0 : within_core + 1 - asked->uops;
    if (!text)
        return fit;
    writer second = {{k}, asked, r, fit.idle};
    write_all(&second, text);
    for (unsigned step = second.draft.steps + second.draft.copies + within_core; step < asked->uops; step++)
        g_string_append(text, "nop\n");
    return fit;
}
