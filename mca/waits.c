#include "mca/waits.h"
#include <math.h>

enum { WIDE_LOAD_CYCLES = 7, FURTHEST_STORE = 512 };

/* A load that is folded into arithmetic starts early, so only its address waits for all of the latency. */
static double latency_from_operands(const x86_instruction *facts, double latency, const model_traits *traits)
{
    if (!facts->accesses || !facts->access[0].loads || facts->copies)
        return latency;
    if (facts->vector_bits > 128)
        return fmax(1, latency - (double)WIDE_LOAD_CYCLES);
    const double for_vector =
        facts->access[0].bytes <= sizeof(double) ? traits->float_load : traits->vector_load;
    return fmax(1, latency - (facts->vector_bits ? for_vector : traits->scalar_load));
}

static bool is_same_place(const code_line *a, const code_line *b)
{
    const x86_access *x = a->facts.access, *y = b->facts.access;
    const uint64_t from_a = x->relative ? a->address + a->facts.length : 0,
                   from_b = y->relative ? b->address + b->facts.length : 0;
    return x->base == y->base && x->index == y->index && x->scale == y->scale &&
           x->of_thread == y->of_thread &&
           from_a + (uint64_t)x->displacement == from_b + (uint64_t)y->displacement;
}

/* Only an address that the region never changes is known to be the same. */
static int store_before(const GPtrArray *lines, unsigned index, register_set changed)
{
    const code_line *load = lines->pdata[index];
    if (!load->facts.accesses || !load->facts.access[0].loads || load->facts.access[0].implicit ||
        (load->facts.addressing & changed))
        return -1;
    for (unsigned back = 1; back <= MIN(lines->len, FURTHEST_STORE); back++) {
        const unsigned at = (index + lines->len - back) % lines->len;
        const code_line *line = lines->pdata[at];
        if (line->facts.accesses && line->facts.access[0].stores && !line->facts.access[0].implicit &&
            is_same_place(line, load))
            return (int)at;
    }
    return -1;
}

static stated_effects effects_of(const code_line *line, double whole, const model_traits *traits)
{
    const x86_instruction *facts = &line->facts;
    const double from_operands = latency_from_operands(facts, whole, traits);
    stated_effects effects = {facts->reads, facts->writes, .longest = whole};
    if (line->stated)
        effects = line_ends_site(line) ? stated_effects_of(line, from_operands) : (stated_effects){0};
    for (int number = 0; number < X86_REGISTERS; number++)
        if (facts->addressing & REGISTER(number))
            effects.from[number] = line->stated ? effects.longest + whole - from_operands : whole;
        else if (!line->stated)
            effects.from[number] = from_operands;
    effects.reads |= facts->addressing;
    return effects;
}

/* Some cores hand a stored scalar to its load in no time, so only the arithmetic on it counts. */
line_waits *waits_of(const region *r, const region_figures *figures, const model_traits *traits)
{
    const GPtrArray *lines = r->path.lines;
    line_waits *waits = g_new(line_waits, lines->len);
    register_set changed = 0;
    EACH (code_line, line, lines)
        changed |= line->facts.writes |
                   (line->facts.accesses && line->facts.access[0].implicit ? REGISTER(X86_RSP) : 0);
    for (unsigned i = 0; i < lines->len; i++) {
        const code_line *line = lines->pdata[i];
        const double whole = g_array_index(figures->lines, line_figures, i).latency;
        const bool only_stores = line->facts.accesses && line->facts.access[0].stores && line->facts.copies;
        const double on_scalar = line->facts.copies ? 0
                                 : line->facts.access[0].stores
                                     ? 1
                                     : latency_from_operands(&line->facts, whole, traits);
        waits[i] = (line_waits){effects_of(line, only_stores ? 0 : whole, traits),
                                r->loop ? store_before(lines, i, changed) : -1,
                                line->facts.vector_bits ? whole : on_scalar};
    }
    return waits;
}
