#include "pisa/toolchain/rewriting/replay.h"
#include "pisa/toolchain/rewriting/cursor.h"
#include "pisa/toolchain/rewriting/detours.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_replay.h"

/* A longer tape is prefetched. Otherwise results would wait for it to come from memory, and the doubled
 * replay would not show that cost, since its second copy of a value arrives with the first. */
enum { SHORT_TAPE_BYTES = 32 << 10 };

/* From a store to the load that takes its value, with room to spare. */
enum { ROUND_TRIP_CYCLES = 8 };

struct replay_plan {
    const build *build;
    GArray *outputs, *flow, *places;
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

static block_load weigh_block(replay_plan *plan, const basic_block *block, uint64_t runs)
{
    block_load load = {(double)runs};
    for (const piece *p = block_piece(block, block->first); p <= block_piece(block, block->last); p++) {
        if (!piece_ends_site(block->unit, p))
            continue;
        g_autoptr(GArray) outputs = replayed_outputs(plan, block->unit, (unsigned)p->site);
        const unsigned words = replay_of(plan, block->unit, (unsigned)p->site).words;
        load.replays += outputs->len + words > 0;
        plan->values += load.runs * outputs->len;
        plan->words += load.runs * words;
        EACH_VALUE (site_operand, output, outputs)
            plan->value_bytes = MAX(plan->value_bytes, x86_tape_bytes(output));
    }
    return load;
}

replay_plan *replay_plan_new(const build *b, GArray *outputs, const GArray *counts)
{
    replay_plan *plan = g_new(replay_plan, 1);
    *plan = (replay_plan){b, g_array_ref(outputs), block_edges_find(b->units, b->blocks), .value_bytes = 1};
    g_autoptr(GArray) loads = VALUES_NEW(block_load);
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const block_load load =
            weigh_block(plan, &g_array_index(b->blocks, basic_block, i), g_array_index(counts, uint64_t, i));
        g_array_append_val(loads, load);
        plan->uses += load.runs * load.replays;
        plan->used |= g_array_index(plan->flow, block_edges, i).uses;
    }
    plan->places = cursor_plan(b->blocks, plan->flow, loads, &plan->round_trips);
    return plan;
}

void replay_plan_free(replay_plan *plan)
{
    g_array_unref(plan->outputs);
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

static void add_replay(rewrite *r, const replay_plan *plan, const cursor_place *place, unsigned site_index,
                       bool doubled)
{
    g_autoptr(GArray) outputs = replayed_outputs(plan, r->unit, site_index);
    const unsigned words = replay_of(plan, r->unit, site_index).words;
    if (outputs->len + words == 0)
        return;
    register_set replaced = 0;
    EACH_VALUE (site_operand, output, outputs)
        replaced |= REGISTER(x86_register_parse(output->place, NULL));
    const register_set idle_masks = X86_MASKS & ~plan->used;
    const register_set spare_masks = idle_masks ? idle_masks : X86_MASKS & ~replaced;
    replay_point point = {
        .label = text_intern(".Lpisa_replay%u", site_index),
        .outputs = outputs,
        .value_bytes = plan->value_bytes,
        .doubled = doubled,
        .prefetches = plan->values * plan->value_bytes + plan->words * (double)X86_TAPE_WORD_BYTES >
                      (double)SHORT_TAPE_BYTES,
        .cursor = place->held == X86_NO_REGISTER ? cursor_borrow(place, replaced) : place->held,
        .borrows_cursor = place->held == X86_NO_REGISTER,
        .spare_mask = spare_masks ? __builtin_ctzll(spare_masks) : X86_FIRST_MASK,
        .borrows_mask = !idle_masks,
        .words = words,
    };
    point.address_register = cursor_borrow(place, REGISTER(point.cursor));
    point.value_register = cursor_borrow(place, REGISTER(point.cursor) | REGISTER(point.address_register));
    x86_emit_replay(rewrite_after(r, unit_site_at(r->unit, site_index)->end), &point);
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

static void add_edges(rewrite *r, const replay_plan *plan, int block, const piece *last, bool doubled)
{
    const block_edges *node = &g_array_index(plan->flow, block_edges, block);
    const int here = held_in(plan, block), there = held_in(plan, node->target);
    const x86_flow flow = piece_ending(r->unit, last)->flow;
    const statement *jump = unit_statement(r->unit, last->last);
    const unsigned end = last->site >= 0 ? unit_site_at(r->unit, (unsigned)last->site)->end : last->last;
    if (x86_falls_through(flow))
        move_cursor(rewrite_after(r, end), here, held_in(plan, node->next), doubled);
    if (flow == FLOW_JUMP) {
        move_cursor(rewrite_before(r, last->first), here, there, doubled);
    } else if (flow == FLOW_BRANCH && here != there) {
        g_autofree char *label = g_strdup_printf(".Lpisa_edge%d", block);
        r->instead[last->last] = text_intern("%s %s", jump->word, label);
        x86_emit_aside(rewrite_after(r, end), label);
        move_cursor(rewrite_after(r, end), here, there, doubled);
        x86_emit_aside_end(rewrite_after(r, end), jump->operands);
    }
}

void replay_add(rewrite *r, const replay_plan *plan, bool doubled)
{
    add_detours(r, plan);
    const GArray *blocks = plan->build->blocks;
    for (unsigned i = 0; i < blocks->len; i++) {
        const basic_block *block = &g_array_index(blocks, basic_block, i);
        if (block->unit != r->unit)
            continue;
        for (const piece *p = block_piece(block, block->first); p <= block_piece(block, block->last); p++)
            if (piece_ends_site(r->unit, p))
                add_replay(r, plan, &g_array_index(plan->places, cursor_place, i), (unsigned)p->site,
                           doubled);
        add_edges(r, plan, (int)i, block_piece(block, block->last), doubled);
    }
}
