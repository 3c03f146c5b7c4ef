#include "pisa/toolchain/rewriting/cursor.h"
#include <math.h>

/* One function's blocks. The arrays are the whole build's. */
typedef struct {
    int first, end;
    const block_edges *flow;
    const block_load *loads;
    bool *after_site, *before_site;
} function_plan;

static bool can_hold(const function_plan *f, int block, int number)
{
    return block >= f->first && block < f->end && f->flow[block].enclosed &&
           !(f->flow[block].uses & REGISTER(number));
}

static bool holds(const function_plan *f, int block)
{
    return block >= f->first && block < f->end && f->after_site[block] && f->before_site[block];
}

/* Gives whether it marked anything new. */
static bool spread(function_plan *f, int from, int to, int number)
{
    if (!can_hold(f, from, number) || !can_hold(f, to, number))
        return false;
    const bool changes =
        (f->after_site[from] && !f->after_site[to]) || (f->before_site[to] && !f->before_site[from]);
    f->after_site[to] |= f->after_site[from];
    f->before_site[from] |= f->before_site[to];
    return changes;
}

/* The register holds the cursor on every way from a replayed site to another that leaves it alone. */
static void mark_region(function_plan *f, int number)
{
    for (int block = f->first; block < f->end; block++)
        f->after_site[block] = f->before_site[block] = f->loads[block].replays && can_hold(f, block, number);
    for (bool changed = true; changed;) {
        changed = false;
        for (int block = f->first; block < f->end; block++) {
            changed |= spread(f, block, f->flow[block].next, number);
            changed |= spread(f, block, f->flow[block].target, number);
        }
    }
}

/* An edge runs no more often than either of its ends. */
static double crossings(const function_plan *f, int from, int to)
{
    if (to == NO_BLOCK || holds(f, from) == holds(f, to))
        return 0;
    return fmin(f->loads[from].runs, f->loads[to].runs);
}

/* In a block where no register holds it: in and out once, and likewise each register that must be borrowed.
 */
static double moves_in(const block_load *load)
{
    return 2 * load->runs * MAX(load->borrows, load->replays > 0);
}

/* How often the cursor would move between a register and memory. A jump that must go aside counts twice. */
static double moves(const function_plan *f)
{
    double total = 0;
    for (int block = f->first; block < f->end; block++) {
        total += crossings(f, block, f->flow[block].next) + 2 * crossings(f, block, f->flow[block].target);
        if (!holds(f, block))
            total += moves_in(&f->loads[block]);
    }
    return total;
}

/* Gives the moves that it leaves. */
static double plan_function(function_plan *f, cursor_place *places)
{
    cursor_place everywhere = {X86_NO_REGISTER};
    double fewest = 0;
    for (int block = f->first; block < f->end; block++) {
        fewest += moves_in(&f->loads[block]);
        for (int number = 0; number < X86_FIRST_VECTOR; number++)
            everywhere.use[number] += f->flow[block].uses & REGISTER(number) ? f->loads[block].runs : 0;
    }
    int best = X86_NO_REGISTER;
    for (int number = 0; fewest > 0 && number < X86_FIRST_VECTOR; number++) {
        mark_region(f, number);
        if (number != X86_RSP && moves(f) < fewest) {
            fewest = moves(f);
            best = number;
        }
    }
    if (best != X86_NO_REGISTER)
        mark_region(f, best);
    for (int block = f->first; block < f->end; block++) {
        places[block] = everywhere;
        if (best != X86_NO_REGISTER && holds(f, block))
            places[block].held = best;
    }
    return fewest;
}

GArray *cursor_plan(const GArray *blocks, const GArray *flow, const GArray *loads, double *round_trips)
{
    *round_trips = 0;
    GArray *places = g_array_set_size(VALUES_NEW(cursor_place), blocks->len);
    g_autofree bool *after_site = g_new0(bool, blocks->len), *before_site = g_new0(bool, blocks->len);
    const basic_block *all = (const void *)blocks->data;
    function_plan f = {0, 0, (const void *)flow->data, (const void *)loads->data, after_site, before_site};
    for (; f.first < (int)blocks->len; f.first = f.end) {
        while (f.end < (int)blocks->len && blocks_share_function(&all[f.first], &all[f.end]))
            f.end++;
        *round_trips += plan_function(&f, (void *)places->data) / 2;
    }
    return places;
}

int cursor_borrow(const cursor_place *place, register_set avoid)
{
    int best = X86_NO_REGISTER;
    for (int number = 0; number < X86_FIRST_VECTOR; number++) {
        const bool allowed = number != X86_RSP && !(avoid & REGISTER(number));
        if (allowed && (best == X86_NO_REGISTER || place->use[number] < place->use[best]))
            best = number;
    }
    return best;
}

/* A site's detour may read any of its operands. */
register_set cursor_free_registers(const basic_block *block, const piece *from)
{
    register_set read = REGISTER(X86_RSP), unused = 0;
    for (const piece *p = from; p <= block_piece(block, block->last); p++) {
        read |= p->site >= 0 ? block_site_operands(block->unit, p) : 0;
        for (const x86_instruction *code = piece_code(block->unit, p); code <= piece_ending(block->unit, p);
             code++) {
            read |=
                code->known && !code->system ? code->reads | code->addressing | code->selecting : X86_SCALARS;
            unused |= p->site < 0 && code->flow == FLOW_ON ? code->writes & ~read : 0;
        }
    }
    return unused & X86_SCALARS;
}
