#include "pisa/toolchain/rewriting/replay.h"
#include "pisa/toolchain/rewriting/cursor.h"
#include "pisa/toolchain/rewriting/detours.h"
#include "pisa/toolchain/assembly/liveness.h"
#include "pisa/toolchain/rewriting/forcing.h"
#include "pisa/toolchain/rewriting/later.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_replay.h"

/* A longer tape is prefetched. Otherwise results would wait for it to come from memory, and the doubled
 * replay would not show that cost, since its second copy of a value arrives with the first. */
enum { SHORT_TAPE_BYTES = 32 << 10 };

/* From a store to the load that takes its value, with room to spare. */
enum { ROUND_TRIP_CYCLES = 8 };

struct replay_plan {
    const build *build;
    GArray *outputs, *flow, *loads, *places, *endings, *live_out;
    GArray *later;        /* of later_point, by block */
    unsigned value_bytes; /* the widest value's, so that every one on the tape is aligned */
    double uses, values;  /* in one call: of replayed sites, and of their replayed outputs */
    double words;         /* of memory that is put right */
    double round_trips;   /* of the cursor, through memory */
    register_set used;    /* anywhere in the build */
};

static site_replay replay_of(const replay_plan *plan, const unit *u, unsigned site_index)
{
    const unsigned number = build_first_site(plan->build, u) + site_index;
    return number < plan->outputs->len ? g_array_index(plan->outputs, site_replay, number) : (site_replay){0};
}

/* Those of the site's outputs in registers that are replayed, as site_operand. */
static GArray *replayed_outputs(const replay_plan *plan, const unit *u, unsigned site_index)
{
    const uint32_t chosen = replay_of(plan, u, site_index).operands;
    const GArray *operands = unit_site_at(u, site_index)->record->operands;
    GArray *outputs = VALUES_NEW(site_operand);
    for (unsigned i = 0; i < operands->len; i++)
        if ((chosen >> i & 1) && g_array_index(operands, site_operand, i).output)
            g_array_append_val(outputs, g_array_index(operands, site_operand, i));
    return outputs;
}

static register_set registers_of(const GArray *operands)
{
    register_set set = 0;
    EACH_VALUE (site_operand, each, operands)
        set |= REGISTER(x86_register_parse(each->place, NULL));
    return set;
}

static block_load weigh_block(replay_plan *plan, const basic_block *block, uint64_t runs)
{
    block_load load = {(double)runs};
    for (const piece *p = block_piece(block, block->first); p <= block_piece(block, block->last); p++) {
        if (!piece_ends_site(block->unit, p))
            continue;
        g_autoptr(GArray) outputs = replayed_outputs(plan, block->unit, (unsigned)p->site);
        const unsigned words = replay_of(plan, block->unit, (unsigned)p->site).words;
        load.replays += outputs->len + words > 0;
        load.borrows +=
            outputs->len + words > 0 && !(cursor_free_registers(block, p + 1) & ~registers_of(outputs));
        plan->values += load.runs * outputs->len;
        plan->words += load.runs * words;
        EACH_VALUE (site_operand, output, outputs)
            plan->value_bytes = MAX(plan->value_bytes, x86_tape_bytes(output));
    }
    return load;
}

static void weigh_later(replay_plan *plan, GArray *loads)
{
    EACH_VALUE (later_point, point, plan->later) {
        block_load *load = &g_array_index(loads, block_load, point->block);
        load->replays++;
        load->borrows += !cursor_free_registers(build_block(plan->build, point->block), point->before);
        plan->values += load->runs * point->operands->len;
        EACH_VALUE (site_operand, each, point->operands)
            plan->value_bytes = MAX(plan->value_bytes, x86_tape_bytes(each));
    }
}

replay_plan *replay_plan_new(const build *b, const replay_places *places, const GArray *counts)
{
    replay_plan *plan = g_new(replay_plan, 1);
    *plan = (replay_plan){b, g_array_ref(places->sites), block_edges_find(b->units, b->blocks),
                          .endings = g_array_ref(places->endings), .value_bytes = 1};
    plan->live_out = liveness_find(b->blocks, plan->flow, true);
    plan->later = later_points(b, places->later, plan->live_out);
    GArray *loads = plan->loads = VALUES_NEW(block_load);
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const block_load load =
            weigh_block(plan, &g_array_index(b->blocks, basic_block, i), g_array_index(counts, uint64_t, i));
        g_array_append_val(loads, load);
        plan->used |= g_array_index(plan->flow, block_edges, i).uses;
    }
    weigh_later(plan, loads);
    EACH_VALUE (block_load, load, loads)
        plan->uses += load->runs * load->replays;
    plan->places = cursor_plan(b->blocks, plan->flow, loads, &plan->round_trips);
    return plan;
}

void replay_plan_free(replay_plan *plan)
{
    g_array_unref(plan->outputs);
    g_array_unref(plan->later);
    g_array_unref(plan->endings);
    g_array_unref(plan->live_out);
    g_array_unref(plan->loads);
    g_array_unref(plan->flow);
    g_array_unref(plan->places);
    g_free(plan);
}

replay_load replay_plan_load(const replay_plan *plan)
{
    return (replay_load){plan->uses,
                         plan->uses + (double)ROUND_TRIP_CYCLES * (plan->round_trips + plan->words)};
}

static void add_detours(rewrite *r, const replay_plan *plan)
{
    for (unsigned i = 0; i < r->unit->sites->len; i++) {
        g_autoptr(GArray) replayed = replayed_outputs(plan, r->unit, i);
        const unsigned words = replay_of(plan, r->unit, i).words;
        unsigned outputs = 0;
        bool writes = false;
        EACH_VALUE (site_operand, item, unit_site_at(r->unit, i)->record->operands) {
            outputs += item->output;
            writes |= item->memory == MEMORY_WRITE;
        }
        const bool whole = replayed->len == outputs && writes == (words > 0);
        if (words > 0)
            detour_add_watched(r, i, whole ? DETOUR_OF_REPLAYED_SITE : DETOUR_OF_SITE, words);
        else
            detour_add(r, i, whole ? DETOUR_OF_REPLAYED_SITE : DETOUR_OF_SITE);
    }
    detours_pad_sites(r);
    detours_watch_emulations(r, plan->build->timed->sites);
}

/* The replays of one block, as they are added in order. */
typedef struct {
    rewrite *rewrite;
    const replay_plan *plan;
    const basic_block *block;
    const cursor_place *place;
    bool doubled;
    unsigned left, passed; /* replays still to come; and as in a replay_point */
} block_writer;

/* `point` says what to replay, and gets the rest here. `next` is the piece that runs after it. */
static void emit_point(block_writer *w, GString *out, const piece *next, replay_point point)
{
    const replay_plan *plan = w->plan;
    const register_set replaced = registers_of(point.outputs), idle_masks = X86_MASKS & ~plan->used;
    const register_set spare_masks = idle_masks ? idle_masks : X86_MASKS & ~replaced;
    point.value_bytes = plan->value_bytes;
    point.doubled = w->doubled;
    point.prefetches = plan->values * plan->value_bytes + plan->words * (double)X86_TAPE_WORD_BYTES >
                       (double)SHORT_TAPE_BYTES;
    point.cursor = w->place->held;
    w->left--;
    if (point.cursor == X86_NO_REGISTER) {
        const register_set unused = cursor_free_registers(w->block, next) & ~replaced;
        point.cursor = unused ? __builtin_ctzll(unused) : cursor_borrow(w->place, replaced);
        point.loads_cursor = true;
        point.keeps_register = !unused;
        point.stores_cursor = w->left == 0;
        point.passed = w->passed;
        w->passed += x86_replay_bytes(&point);
    }
    point.spare_mask = spare_masks ? __builtin_ctzll(spare_masks) : X86_FIRST_MASK;
    point.borrows_mask = !idle_masks;
    point.address_register = cursor_borrow(w->place, REGISTER(point.cursor));
    point.value_register = cursor_borrow(w->place, REGISTER(point.cursor) | REGISTER(point.address_register));
    x86_emit_replay(out, &point);
}

static void add_after_site(block_writer *w, const piece *last)
{
    const unit *u = w->block->unit;
    const unsigned site_index = (unsigned)last->site, words = replay_of(w->plan, u, site_index).words;
    g_autoptr(GArray) outputs = replayed_outputs(w->plan, u, site_index);
    if (outputs->len + words == 0)
        return;
    /* A site on vectors that replaces a sequence may lie between a comparison and its use. */
    const GArray *blocks = w->plan->build->blocks;
    const unsigned block = (unsigned)(w->block - build_block(w->plan->build, 0));
    const bool keeps_flags = words == 0 && !(registers_of(outputs) & X86_SCALARS) &&
                             (liveness_before(blocks, w->plan->live_out, block, last + 1) & X86_FLAGS);
    emit_point(w, rewrite_after(w->rewrite, unit_site_at(u, site_index)->end), last + 1,
               (replay_point){text_intern(".Lpisa_replay%u", site_index), outputs, .keeps_flags = keeps_flags,
                              .words = words});
}

/* `later` is the index of the first of the plan's later points that is still to come. */
static void add_replays(block_writer *w, unsigned *later)
{
    const GArray *points = w->plan->later;
    EACH_PIECE (p, w->block) {
        const later_point *point = *later < points->len ? &g_array_index(points, later_point, *later) : NULL;
        if (point && point->before == p) {
            emit_point(w, rewrite_before(w->rewrite, p->first), p,
                       (replay_point){text_intern(".Lpisa_later%u", p->first), point->operands,
                                      .keeps_flags = point->keeps_flags});
            ++*later;
        }
        if (piece_ends_site(w->block->unit, p))
            add_after_site(w, p);
    }
}

static int held_in(const replay_plan *plan, int block)
{
    return block == NO_BLOCK ? X86_NO_REGISTER : g_array_index(plan->places, cursor_place, block).held;
}

static void move_cursor(GString *out, int from, int to, bool doubled)
{
    if (from != to && from != X86_NO_REGISTER)
        x86_emit_leave_cursor(out, from, doubled);
    if (from != to && to != X86_NO_REGISTER)
        x86_emit_take_cursor(out, to, doubled);
}

static ending_change ending_of(const replay_plan *plan, unsigned block)
{
    return block < plan->endings->len ? g_array_index(plan->endings, ending_change, block) : ENDING_KEPT;
}

/* A branch goes to `target`, which need not be the one that it names. */
static void change_ending(rewrite *r, const replay_plan *plan, unsigned index, const char *target)
{
    const basic_block *block = build_block(plan->build, index);
    const piece *last = block_piece(block, block->last);
    const ending_change change = ending_of(plan, index);
    const statement *jump = unit_statement(r->unit, last->last);
    if (change == ENDING_GETS_BUFFER)
        x86_emit_buffer_replay(rewrite_before(r, last->first), text_intern(".Lpisa_buffer%u", index),
                               callee_has_size(&last->callee));
    else if (change != ENDING_KEPT)
        forcing_add(r, &(forced_branch){block, target, change == ENDING_ALWAYS_JUMPS,
                                        !(g_array_index(plan->live_out, register_set, index) & X86_FLAGS)});
    else if (target != jump->operands)
        r->instead[last->last] = text_intern("%s %s", jump->word, target);
}

static void add_edges(rewrite *r, const replay_plan *plan, int block, const piece *last, bool doubled)
{
    const block_edges *node = &g_array_index(plan->flow, block_edges, block);
    const int here = held_in(plan, block), there = held_in(plan, node->target);
    const x86_flow flow = piece_ending(r->unit, last)->flow;
    const statement *jump = unit_statement(r->unit, last->last);
    const unsigned end = last->site >= 0 ? unit_site_at(r->unit, (unsigned)last->site)->end : last->last;
    const char *aside = flow == FLOW_BRANCH && here != there ? text_intern(".Lpisa_edge%d", block) : NULL;
    change_ending(r, plan, (unsigned)block, aside ? aside : jump->operands);
    if (x86_falls_through(flow))
        move_cursor(rewrite_after(r, end), here, held_in(plan, node->next), doubled);
    if (flow == FLOW_JUMP)
        move_cursor(rewrite_before(r, last->first), here, there, doubled);
    if (aside) {
        x86_emit_aside(rewrite_after(r, end), aside);
        move_cursor(rewrite_after(r, end), here, there, doubled);
        x86_emit_aside_end(rewrite_after(r, end), jump->operands);
    }
}

void replay_add(rewrite *r, const replay_plan *plan, bool doubled)
{
    add_detours(r, plan);
    unsigned later = 0;
    for (unsigned i = 0; i < plan->build->blocks->len; i++) {
        const basic_block *block = build_block(plan->build, i);
        if (block->unit != r->unit)
            continue;
        while (later < plan->later->len && g_array_index(plan->later, later_point, later).block < i)
            later++;
        add_replays(&(block_writer){r, plan, block, &g_array_index(plan->places, cursor_place, i), doubled,
                                    g_array_index(plan->loads, block_load, i).replays},
                    &later);
        add_edges(r, plan, (int)i, block_piece(block, block->last), doubled);
    }
}
