#include "pisa/engine/audit/places.h"
#include "pisa/engine/audit/harmless.h"
#include "base/support/min_cut.h"
#include "base/x86/emit/emit_replay.h"
#include <math.h>

/* Beside a site's output in timed code: a register elsewhere, which may need its flags kept; a word of
 * memory; any of those outside that code, where only the tape grows; and where the counted call never came.
 */
static const double LATER = 1.5, WORD = 3, UNTIMED = 1.0 / 64, NOT_COUNTED = 1.0 / 64;

/* A branch that is forced runs much as it did. */
static const double FORCED = 1.0 / 16;

/* The garbage between a site and a later place is shown harmless only on the audit's paths. So later places
 * must save at least this share. */
static const double WORTH_IT = 0.4;

/* An edge that can be cut: a site's output, the register that brings a value to a step, or a step that ends a
 * block. */
typedef struct {
    unsigned edge, step;
    int number; /* NOT_IN_A_REGISTER for an output */
    unsigned words;
    ending_change change;
} candidate;

typedef struct {
    const build *build;
    const runner_answer *audit;
    places_wanted wanted;
    unsigned *blocks; /* by step */
    GArray *edges, *candidates;
    GHashTable *vertices; /* by origin, or by a step with a register */
    unsigned vertex_count;
} graph;

static const traced_step *step_at(const graph *g, unsigned index)
{
    return &g_array_index(g->build->steps, traced_step, index);
}

static double runs_of(const GArray *counts, unsigned block)
{
    return (double)g_array_index(counts, uint64_t, block);
}

static double cost_at(const graph *g, unsigned step)
{
    const double timed = runs_of(g->audit->counts, g->blocks[step]);
    return timed + UNTIMED * (runs_of(g->audit->all_counts, g->blocks[step]) - timed) + NOT_COUNTED;
}

static void add_edge(graph *g, unsigned from, unsigned to, double cost)
{
    g_array_append_val(g->edges, ((cut_edge){from, to, cost}));
}

/* A new one is the first of `count`. */
static unsigned vertex_for(graph *g, uint64_t key, unsigned count, bool *is_new)
{
    unsigned vertex = GPOINTER_TO_UINT(g_hash_table_lookup(g->vertices, GSIZE_TO_POINTER(key)));
    *is_new = vertex == 0;
    if (*is_new) {
        g_hash_table_insert(g->vertices, GSIZE_TO_POINTER(key), GUINT_TO_POINTER(vertex = g->vertex_count));
        g->vertex_count += count;
    }
    return vertex;
}

static unsigned vertex_of(graph *g, value_origin made)
{
    bool is_new;
    return vertex_for(g, made, 1, &is_new);
}

/* Nothing may come between the instructions of a site, nor of a piece. */
static bool can_restore(const graph *g, const value_flow *f)
{
    if (g->wanted < PLACES_ANYWHERE || f->via >= X86_CARRY || f->via == X86_RSP)
        return false;
    const unsigned step = origin_step(f->to);
    const piece *p = g->build->step_pieces->pdata[step];
    return p->site < 0 && (step == 0 || g->build->step_pieces->pdata[step - 1] != p);
}

static double buffer_bytes(const graph *g, unsigned step)
{
    return (double)g_array_index(g->audit->habits, step_habits, step).bytes;
}

/* Where a flow that steers leads. */
static unsigned sink_for(graph *g, const value_flow *f)
{
    const ending_change change =
        g->wanted < PLACES_ANYWHERE ? ENDING_KEPT : harmless_ending(g->build, f, g->audit);
    if (change == ENDING_KEPT || (change != ENDING_GETS_BUFFER && g->wanted < PLACES_OR_FORCED))
        return CUT_SINK;
    const unsigned step = origin_step(f->to);
    bool is_new;
    const unsigned vertex = vertex_for(g, (uint64_t)(NOT_IN_A_REGISTER + 1) << 32 | step, 1, &is_new);
    const double lines =
        buffer_bytes(g, step) / (double)CACHE_LINE / fmax(1, runs_of(g->audit->all_counts, g->blocks[step]));
    if (is_new) {
        g_array_append_val(g->candidates, ((candidate){g->edges->len, step, .change = change}));
        add_edge(g, vertex, CUT_SINK, cost_at(g, step) * (change == ENDING_GETS_BUFFER ? 1 + lines : FORCED));
    }
    return vertex;
}

static void add_flow(graph *g, const value_flow *f, bool steers)
{
    const unsigned to = steers ? sink_for(g, f) : vertex_of(g, f->to), from = vertex_of(g, f->from);
    if (!can_restore(g, f)) {
        add_edge(g, from, to, HUGE_VAL);
        return;
    }
    const unsigned step = origin_step(f->to);
    bool is_new;
    const unsigned use = vertex_for(g, (uint64_t)(f->via + 1) << 32 | step, 2, &is_new);
    if (is_new) {
        g_array_append_val(g->candidates, ((candidate){g->edges->len, step, f->via}));
        add_edge(g, use, use + 1, LATER * cost_at(g, step));
    }
    add_edge(g, from, use, HUGE_VAL);
    add_edge(g, use + 1, to, HUGE_VAL);
}

static void add_output(graph *g, const site_output *ran, bool steers)
{
    const memory_use memory = step_at(g, ran->step)->output.memory;
    if (memory != MEMORY_NONE && ran->words == 0)
        return;
    const unsigned vertex = vertex_of(g, origin_of(ran->step));
    g_array_append_val(g->candidates, ((candidate){g->edges->len, ran->step, NOT_IN_A_REGISTER, ran->words}));
    add_edge(g, CUT_SOURCE, vertex,
             ran->words > LIMIT_REPLAYED_WORDS ? HUGE_VAL
                                               : cost_at(g, ran->step) * (memory ? WORD * ran->words : 1));
    if (steers)
        add_edge(g, vertex, CUT_SINK, HUGE_VAL);
}

/* ---- From the cut to the places ---- */

static void take_output(const graph *g, const candidate *c, GArray *sites)
{
    const traced_output *output = &step_at(g, c->step)->output;
    g_array_set_size(sites, MAX(sites->len, output->site + 1));
    site_replay *replay = &g_array_index(sites, site_replay, output->site);
    replay->operands |= 1U << output->operand;
    replay->words = MAX(replay->words, c->words);
}

static void take_register(const graph *g, const candidate *c, GArray *later)
{
    later_replay place = {g->blocks[c->step], 0, REGISTER(c->number)};
    const basic_block *block = build_block(g->build, place.block);
    for (const piece *p = block_piece(block, block->first); p != g->build->step_pieces->pdata[c->step]; p++)
        place.ordinal += p->site < 0;
    later_replay *last = later->len ? &g_array_index(later, later_replay, later->len - 1) : NULL;
    if (last && last->block == place.block && last->ordinal == place.ordinal)
        last->registers |= place.registers;
    else
        g_array_append_val(later, place);
}

static void take_ending(const graph *g, const candidate *c, GArray *endings)
{
    g_array_set_size(endings, MAX(endings->len, g->blocks[c->step] + 1));
    g_array_index(endings, ending_change, g->blocks[c->step]) = c->change;
}

static int compare_steps(const void *a, const void *b)
{
    const unsigned x = ((const candidate *)a)->step, y = ((const candidate *)b)->step;
    return (x > y) - (x < y);
}

static double tape_bytes(const graph *g, const candidate *c)
{
    const traced_step *step = step_at(g, c->step);
    if (c->change == ENDING_GETS_BUFFER)
        return (double)CACHE_LINE;
    if (c->number == NOT_IN_A_REGISTER)
        return (double)step->output.bytes * MAX(1, c->words);
    return c->number >= X86_FIRST_VECTOR && c->number < X86_FIRST_MASK ? MAX(16, step->facts.vector_bits / 8)
                                                                       : 8;
}

static void take_cut(const graph *g, replay_choice *choice)
{
    double most = -1;
    g_array_sort(g->candidates, compare_steps);
    EACH_VALUE (candidate, c, g->candidates) {
        const cut_edge *edge = &g_array_index(g->edges, cut_edge, c->edge);
        if (!edge->is_cut)
            continue;
        if (c->change != ENDING_KEPT)
            take_ending(g, c, choice->places.endings);
        else if (c->number == NOT_IN_A_REGISTER)
            take_output(g, c, choice->places.sites);
        else
            take_register(g, c, choice->places.later);
        if (c->change == ENDING_NEVER_JUMPS || c->change == ENDING_ALWAYS_JUMPS) {
            choice->forced++;
            continue;
        }
        choice->restores = true;
        choice->bytes += c->change == ENDING_GETS_BUFFER ? buffer_bytes(g, c->step) : 0;
        choice->runs += runs_of(g->audit->counts, g->blocks[c->step]);
        choice->bytes += runs_of(g->audit->all_counts, g->blocks[c->step]) * tape_bytes(g, c);
        if (edge->cost > most)
            choice->line = ((const piece *)g->build->step_pieces->pdata[c->step])->place;
        most = fmax(most, edge->cost);
    }
}

static replay_choice cut_for(const build *b, const runner_answer *audit, places_wanted wanted)
{
    g_autofree unsigned *blocks = g_new0(unsigned, b->steps->len + 1);
    g_autoptr(GArray) edges = VALUES_NEW(cut_edge);
    g_autoptr(GArray) candidates = VALUES_NEW(candidate);
    g_autoptr(GHashTable) vertices = g_hash_table_new(NULL, NULL);
    graph g = {b, audit, wanted, blocks, edges, candidates, vertices, CUT_FIRST_VERTEX};
    for (unsigned i = 0, block = 0; i < b->steps->len; i++)
        blocks[i] = block = step_at(&g, i)->block >= 0 ? (unsigned)step_at(&g, i)->block : block;
    EACH_VALUE (site_output, ran, audit->outputs)
        add_output(&g, ran, wanted == PLACES_ALL_SITES);
    EACH_VALUE (value_flow, f, audit->flows)
        if (flow_steers(b, f, audit) || f->role != ROLE_FLOATS)
            add_flow(&g, f, flow_steers(b, f, audit));
    replay_choice choice = {{VALUES_NEW(site_replay), VALUES_NEW(later_replay), VALUES_NEW(ending_change)},
                            .cost = min_cut(edges, g.vertex_count)};
    choice.possible = isfinite(choice.cost);
    take_cut(&g, &choice);
    return choice;
}

replay_choice places_choose(const build *b, const runner_answer *audit, places_wanted wanted)
{
    g_auto(replay_choice) at_sites = cut_for(b, audit, MIN(wanted, PLACES_AT_SITES));
    if (wanted <= PLACES_AT_SITES || at_sites.cost == 0)
        return replay_choice_share(&at_sites);
    g_auto(replay_choice) anywhere = cut_for(b, audit, wanted);
    return replay_choice_share(anywhere.cost < (1 - WORTH_IT) * at_sites.cost ? &anywhere : &at_sites);
}

replay_choice replay_choice_share(const replay_choice *choice)
{
    g_array_ref(choice->places.sites);
    g_array_ref(choice->places.later);
    g_array_ref(choice->places.endings);
    return *choice;
}

void replay_choice_clear(replay_choice *choice)
{
    g_clear_pointer(&choice->places.sites, g_array_unref);
    g_clear_pointer(&choice->places.later, g_array_unref);
    g_clear_pointer(&choice->places.endings, g_array_unref);
}
