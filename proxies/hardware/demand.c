#include "proxies/hardware/demand.h"
#include "proxies/operand.h"
#include <math.h>

/* An output in another register file takes at least as long as getting there. */
static double default_latency(const kit *k, hardware_unit which, const operand *output)
{
    const operand_kind kind = output->type->kind;
    const measured_part *plain = kit_plainest(k, which, kind);
    const measured_part *crossing = kind == plain->part->to ? NULL : kit_crossing(k, k->main.kind, kind);
    return fmax(1, crossing ? fmax(plain->latency, crossing->latency) : plain->latency);
}

/* Likewise, outputs cannot come more often than they can get to their files. */
static double default_throughput(const kit *k, hardware_unit which)
{
    double cycles = kit_plainest(k, which, k->main.kind)->throughput;
    EACH (operand, output, k->proposed->operands) {
        const operand_kind kind = output->type->kind;
        if (output->role == ROLE_OUTPUT && kind != k->main.kind)
            cycles = fmax(cycles, kit_crossing(k, k->main.kind, kind)->throughput);
    }
    return cycles;
}

/* An input with a lower figure than the others is needed that much later. */
double demand_stated_latency(const instruction *proposed, const hardware *stated, const operand *input,
                             const operand *output)
{
    const double from = stated->latency[input->index], to = stated->latency[output->index];
    if (isnan(from) || isnan(to))
        return fmax(from, to);
    double earliest = from;
    EACH (operand, other, proposed->operands)
        if (operand_is_source(other))
            earliest =
                fmax(earliest, isnan(stated->latency[other->index]) ? to : stated->latency[other->index]);
    return fmax(1, to - (earliest - from));
}

static double stated_latency(const kit *k, const operand *input, const operand *output)
{
    const double stated = demand_stated_latency(k->proposed, k->stated, input, output);
    return isnan(stated) ? default_latency(k, k->stated->unit, output) : stated;
}

/* For a unit that computes, the figure counts from the arrival of what is loaded. */
static double loading(const kit *k, const operand *input)
{
    const bool loads_apart = input->memory && k->stated->unit != UNIT_LOAD;
    return loads_apart ? kit_access(k, input, UNIT_LOAD)->latency : 0;
}

bool demand_of(gauge *g, const kit *k, demand *into)
{
    const instruction *proposed = k->proposed;
    const hardware *stated = k->stated;
    form_timing real = {0};
    if (stated->real_latency || stated->real_throughput || stated->real_uops)
        real = gauge_form(g, proposed, &proposed->real, false);
    if (isnan(real.throughput) || !kit_is_complete(k) || !kit_plainest(k, stated->unit, k->main.kind))
        return false;
    into->on = stated->unit;
    into->unit_is_idle = stated->unit == UNIT_DIVIDE && k->main.kind == KIND_SCALAR;
    const double uops = stated->real_uops ? gauge_operations(g, proposed, &proposed->real,
                                                             timing_round_throughput(real.throughput), false)
                                          : stated->uops;
    into->uops = (unsigned)fmin(fmax(1, uops), LIMIT_STAND_IN_STEPS);
    into->throughput =
        stated->real_throughput ? timing_round_throughput(real.throughput) : stated->throughput;
    for (unsigned i = 0; i < LIMIT_OPERANDS; i++)
        for (unsigned o = 0; o < LIMIT_OPERANDS; o++)
            into->latency[i][o] = (double)NAN;
    EACH (operand, output, proposed->operands) {
        if (output->role != ROLE_OUTPUT)
            continue;
        EACH (operand, input, proposed->operands)
            if (operand_is_source(input))
                into->latency[input->index][output->index] =
                    stated->added_latency +
                    (stated->real_latency ? timing_round_latency(real.latency[input->index][output->index])
                                          : stated_latency(k, input, output) + loading(k, input));
    }
    if (isnan(into->throughput))
        into->throughput = default_throughput(k, stated->unit);
    into->throughput += stated->added_throughput;
    return true;
}

static double extreme(const demand *asked, double (*choose)(double, double))
{
    double found = (double)NAN;
    for (unsigned i = 0; i < LIMIT_OPERANDS; i++)
        for (unsigned o = 0; o < LIMIT_OPERANDS; o++)
            found = choose(found, asked->latency[i][o]);
    return found;
}

double demand_longest(const demand *asked)
{
    return extreme(asked, fmax);
}

double demand_shortest(const demand *asked)
{
    return extreme(asked, fmin);
}
