#include "proxies/hardware/padding.h"
#include <math.h>

static const double SLACK = 0.01; /* cycles */

/* Some of one part, and up to two of another. */
typedef struct {
    const measured_part *parts[2];
    unsigned counts[2];
    double cycles, cost;
} chain;

enum { MOST_OF_THE_SECOND = 2 };

/* A pad on another unit takes ports that the proposal would leave free, and the plainest take any port. */
static double glue_of(const draft *d, const chain *c)
{
    double budget = d->budget, cost = 0;
    for (int i = 0; i < 2; i++) {
        const measured_part *p = c->parts[i];
        for (unsigned n = 0; n < c->counts[i]; n++) {
            const bool own = p->bank.kind == d->kit->main.kind && (p->part->units & d->own_units) &&
                             p->throughput <= budget + SLACK;
            budget -= own ? p->throughput : 0;
            cost += own ? 0.02 : 0.5 + p->throughput;
        }
    }
    return cost;
}

static void weigh(const draft *d, chain *c, double cycles)
{
    const double rest = (cycles - c->counts[1] * part_delay(c->parts[1])) / part_delay(c->parts[0]);
    c->counts[0] = (unsigned)fmax(0, ceil(rest - SLACK));
    c->cycles = c->counts[0] * part_delay(c->parts[0]) + c->counts[1] * part_delay(c->parts[1]);
    c->cost = c->cycles - cycles + glue_of(d, c);
}

static bool has_the_like(const draft *d, const GPtrArray *pads, const measured_part *p)
{
    EACH (measured_part, other, pads)
        if (part_delay(other) == part_delay(p) && other->throughput == p->throughput &&
            !(other->part->units & d->own_units) == !(p->part->units & d->own_units))
            return true;
    return false;
}

static chain choose(const draft *d, operand_kind kind, double cycles)
{
    chain best = {.cost = HUGE_VAL};
    if (!(cycles > SLACK))
        return best;
    g_autoptr(GPtrArray) pads = g_ptr_array_new();
    EACH (measured_part, p, d->kit->usable)
        if (p->bank.kind == kind && kit_suits(d->kit, p) && !has_the_like(d, pads, p))
            g_ptr_array_add(pads, p);
    EACH (measured_part, first, pads)
        EACH (measured_part, second, pads)
            for (unsigned count = 0; count <= MOST_OF_THE_SECOND; count++) {
                chain c = {{first, second}, {0, count}};
                weigh(d, &c, cycles);
                best = c.cost < best.cost - 1e-6 ? c : best;
            }
    return best;
}

void padding_add(draft *d, const operand *item, double cycles)
{
    const chain c = choose(d, item->type->kind, cycles);
    for (int i = 0; i < 2; i++)
        for (unsigned n = 0; n < c.counts[i]; n++)
            draft_apply(d, c.parts[i], item, item, item);
}

double padding_foreseen(const draft *d, operand_kind kind, double cycles)
{
    return choose(d, kind, cycles).cycles;
}
