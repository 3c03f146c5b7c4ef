#include "proxies/hardware/gauge.h"
#include "proxies/hardware/loop_code.h"
#include "proxies/operand.h"
#include <math.h>

enum { MOST_PORTS = 6, WIDEST_CORE = 8, MOST_NO_OPS = 160, MORE_NO_OPS = 7 };

gauge *gauge_new(void)
{
    gauge *g = g_new(gauge, 1);
    *g = (gauge){LIST_NEW(g_free), g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                 g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    return g;
}

void gauge_free(gauge *g)
{
    g_ptr_array_unref(g->loops);
    g_hash_table_unref(g->by_text);
    g_hash_table_unref(g->remembered);
    g_free(g);
}

void gauge_refresh(gauge *g)
{
    g_hash_table_remove_all(g->remembered);
}

static double cycles_for_a_use(gauge *g, loop_code code, const form *risk)
{
    g_autofree char *text = g_strconcat(code.setup, code.body, NULL);
    gauge_loop *loop = g_hash_table_lookup(g->by_text, text);
    if (!loop) {
        loop = g_new(gauge_loop, 1);
        *loop = (gauge_loop){code.setup,         code.body, risk, (double)NAN, .by_width = code.by_width,
                             .rough = code.rough};
        g_ptr_array_add(g->loops, loop);
        g_hash_table_insert(g->by_text, g_steal_pointer(&text), loop);
    }
    return loop->cycles / code.uses;
}

/* Only a round trip between two register files can be timed. A mask is taken to reach a vector as soon as a
 * vector would, and the other trips are shared evenly. */
static double bridge_cycles(gauge *g, operand_kind from, operand_kind to, unsigned bits)
{
    const double round_trip = cycles_for_a_use(g, loop_of_bridges(MIN(from, to), MAX(from, to), bits), NULL);
    if (MIN(from, to) != KIND_VECTOR || MAX(from, to) != KIND_MASK)
        return round_trip / 2;
    const double masking = cycles_for_a_use(g, loop_of_masked_bridges(bits), NULL);
    return from == KIND_MASK ? masking : round_trip - masking;
}

/* A copy that the renamer makes takes no time, though a chain of nothing else is bound by its width. */
static double link_cycles(gauge *g, const instruction *proposed, const operand *from, const operand *to)
{
    const unsigned bits = MAX(128, operand_bank(proposed, KIND_VECTOR).bits);
    const double bridge = bridge_cycles(g, to->type->kind, from->type->kind, bits);
    const double cycles = bridge < 0.5 ? 0 : bridge;
    if (!from->memory)
        return cycles;
    const double copy = round(bridge_cycles(g, KIND_SCALAR, KIND_SCALAR, 0));
    return cycles + cycles_for_a_use(g, loop_of_address_bridges(), NULL) - copy;
}

double gauge_latency(gauge *g, const instruction *proposed, const form *code, const operand *from,
                     const operand *to, bool trusted)
{
    const loop_code chain = loop_of_form(proposed, code, LOOP_CHAIN, from, to);
    return cycles_for_a_use(g, chain, trusted ? NULL : code) -
           (chain.bridged ? link_cycles(g, proposed, from, to) : 0);
}

form_timing gauge_form(gauge *g, const instruction *proposed, const form *code, bool trusted)
{
    const form *risk = trusted ? NULL : code;
    form_timing timing;
    double by_shape[LOOP_CHAIN];
    for (loop_shape shape = 0; shape < LOOP_CHAIN; shape++)
        by_shape[shape] = cycles_for_a_use(g, loop_of_form(proposed, code, shape, NULL, NULL), risk);
    timing.throughput = fmin(by_shape[LOOP_APART], by_shape[LOOP_CUT]);
    timing.same_outputs = by_shape[LOOP_SAME_OUTPUTS];
    for (unsigned i = 0; i < LIMIT_OPERANDS; i++)
        for (unsigned o = 0; o < LIMIT_OPERANDS; o++)
            timing.latency[i][o] = (double)NAN;
    EACH (operand, to, proposed->operands)
        EACH (operand, from, proposed->operands) {
            if (to->role != ROLE_OUTPUT || !(code->uses & OPERAND(to)) ||
                !(code->waits_for[to->index] & OPERAND(from)))
                continue;
            timing.latency[from->index][to->index] = gauge_latency(g, proposed, code, from, to, trusted);
        }
    return timing;
}

/* There must be so many no-ops that only the core's width limits the loop. Some numbers of them lie badly in
 * the cache of decoded instructions, so several are tried. */
double gauge_operations(gauge *g, const instruction *proposed, const form *code, double throughput,
                        bool trusted)
{
    if (isnan(throughput))
        return throughput;
    const unsigned fewest = (unsigned)fmin(ceil((double)WIDEST_CORE * throughput), MOST_NO_OPS) + WIDEST_CORE;
    const double no_op = cycles_for_a_use(g, loop_of_no_ops(), NULL);
    double slots = (double)NAN;
    for (unsigned no_ops = fewest; no_ops < fewest + 3 * MORE_NO_OPS; no_ops += MORE_NO_OPS) {
        const loop_code mixed = loop_of_mixture(proposed, code, NULL, (x86_bank){0}, no_ops);
        slots = fmin(slots, cycles_for_a_use(g, mixed, trusted ? NULL : code) / no_op - no_ops);
    }
    return slots < 1 ? 1 : floor(slots + 0.15);
}

double gauge_mixture(gauge *g, const instruction *proposed, const form *code, const x86_part *beside,
                     x86_bank bank, unsigned count)
{
    return cycles_for_a_use(g, loop_of_mixture(proposed, code, beside, bank, count), NULL);
}

bool gauge_waits_falsely(gauge *g, const instruction *proposed, const form *code)
{
    const double apart = cycles_for_a_use(g, loop_of_form(proposed, code, LOOP_APART, NULL, NULL), code);
    return timing_waits_falsely(
        apart, cycles_for_a_use(g, loop_of_form(proposed, code, LOOP_SAME_OUTPUTS, NULL, NULL), code));
}

double timing_longest(const form_timing *timing)
{
    double longest = (double)NAN;
    for (unsigned i = 0; i < LIMIT_OPERANDS; i++)
        for (unsigned o = 0; o < LIMIT_OPERANDS; o++)
            longest = fmax(longest, timing->latency[i][o]);
    return longest;
}

/* Clashes on a port only ever add time, so both of these lean down. */
double timing_round_latency(double cycles)
{
    return cycles < 1 ? 1 : floor(cycles + 0.35);
}

double timing_round_throughput(double cycles)
{
    for (int ports = 1; ports <= MOST_PORTS; ports++) {
        const double near = floor(1.04 * cycles * ports) / ports;
        if (cycles - near < fmin(0.18 * near, 0.12 + 0.03 * near))
            return near;
    }
    return cycles;
}
