#include "pisa/toolchain/rewriting/tracing.h"
#include "base/x86/emit/emit_replay.h"
#include "pisa/toolchain/assembly/block_edges.h"

static void add_step(build *b, const piece *p, traced_step step)
{
    g_array_append_val(b->steps, step);
    g_ptr_array_add(b->step_pieces, (void *)p);
}

/* The outputs in registers come first, since those for memory wait until the site has run. */
static void add_outputs(build *b, const unit *u, const piece *p)
{
    const GArray *operands = unit_site_at(u, (unsigned)p->site)->record->operands;
    const unsigned number = build_first_site(b, u) + (unsigned)p->site;
    traced_step memory = {.probed = true, .block = -1};
    for (unsigned i = 0; i < operands->len; i++) {
        const site_operand *item = &g_array_index(operands, site_operand, i);
        if (item->output)
            add_step(b, p,
                     (traced_step){.block = -1,
                                   .output = {x86_tape_bytes(item), MEMORY_NONE, number, i,
                                              x86_register_parse(item->place, NULL)}});
        if (item->memory > memory.output.memory)
            memory.output = (traced_output){X86_TAPE_WORD_BYTES, item->memory, number, i};
    }
    if (memory.output.memory != MEMORY_NONE)
        add_step(b, p, memory);
}

/* Nothing may come between the pieces of a site, so the first is probed for them all. */
static bool needs_state(const unit *u, const piece *p)
{
    if (p->site < 0)
        return piece_code(u, p)->accesses > 0 || p->callee.kind != CALLEE_BUILT;
    if (p->anchor != unit_site_at(u, (unsigned)p->site)->start)
        return false;
    while (piece_code(u, p)->accesses == 0 && !piece_ends_site(u, p))
        p++;
    return piece_code(u, p)->accesses > 0;
}

static bool starts_main(const unit *u, const piece *p)
{
    return g_str_equal(p->function, "main") &&
           (p == (const piece *)(void *)u->pieces->data || p[-1].function != p->function);
}

/* What the block does to the index before a plain load may keep it within a small table. */
static unsigned table_bytes(const basic_block *block, const piece *p)
{
    const x86_instruction *code = piece_code(block->unit, p);
    const x86_access *access = code->access;
    if (p->site >= 0 || p->count != 1 || code->accesses != 1 || access->stores || code->gathers ||
        code->selecting || code->flow != FLOW_ON || access->index == X86_NO_REGISTER ||
        access->index == access->base)
        return 0;
    while (p-- > block_piece(block, block->first)) {
        const x86_instruction *before = piece_code(block->unit, p);
        if (p->count != 1 || !before->known ||
            (p->site >= 0 && (block_site_operands(block->unit, p) & REGISTER(access->index))))
            return 0;
        if (!(before->writes & REGISTER(access->index)))
            continue;
        const uint64_t bytes = MIN(before->at_most, UINT16_MAX) * access->scale + access->bytes;
        return p->site < 0 && before->at_most && bytes <= (TABLE_LINES - 1) * CACHE_LINE ? (unsigned)bytes
                                                                                         : 0;
    }
    return 0;
}

/* `block` is the number of the one that the piece starts, or -1. */
static void add_piece(build *b, const basic_block *within, const piece *p, int32_t block)
{
    const unit *u = within->unit;
    const x86_instruction *code = piece_code(u, p);
    for (unsigned i = 0; i < p->count; i++) {
        traced_step step = {.block = i == 0 ? block : -1, .in_site = p->site >= 0, .facts = code[i]};
        step.starts_main = block >= 0 && starts_main(u, p);
        step.probed = i == 0 && (block >= 0 || needs_state(u, p));
        step.table_bytes = table_bytes(within, p);
        if (i == p->count - 1)
            step.callee = p->callee;
        add_step(b, p, step);
    }
    if (piece_ends_site(u, p))
        add_outputs(b, u, p);
}

void tracing_find_steps(build *b)
{
    b->steps = VALUES_NEW(traced_step);
    b->step_pieces = g_ptr_array_new();
    for (unsigned number = 0; number < b->blocks->len; number++) {
        const basic_block *block = &g_array_index(b->blocks, basic_block, number);
        for (unsigned i = block->first; i <= block->last; i++)
            add_piece(b, block, block_piece(block, i), i == block->first ? (int32_t)number : -1);
    }
    for (unsigned i = b->steps->len, last = i - 1; i-- > 0;) {
        traced_step *step = &g_array_index(b->steps, traced_step, i);
        step->last_in_run = last;
        last = step->probed ? i - 1 : last;
    }
}

static void add_probes(rewrite *r, const build *b)
{
    bool own = false;
    for (unsigned i = 0; i < b->steps->len; i++) {
        const traced_step *step = &g_array_index(b->steps, traced_step, i);
        if (step->block >= 0)
            own = g_array_index(b->blocks, basic_block, step->block).unit == r->unit;
        const piece *p = b->step_pieces->pdata[i];
        if (!step->probed || !own)
            continue;
        const bool after_site = step->output.memory != MEMORY_NONE;
        x86_emit_probe(after_site ? rewrite_after(r, unit_site_at(r->unit, (unsigned)p->site)->end)
                                  : rewrite_before(r, p->anchor),
                       (int32_t)i);
    }
}

static void add_block_steps(rewrite *r, const GArray *blocks)
{
    for (unsigned number = 0; number < blocks->len; number++) {
        const basic_block *block = &g_array_index(blocks, basic_block, number);
        if (block->unit != r->unit)
            continue;
        x86_emit_step(rewrite_before(r, block_piece(block, block->first)->anchor), ~(int32_t)number);
        for (const piece *p = block_piece(block, block->first); p <= block_piece(block, block->last); p++)
            if (p->callee.kind == CALLEE_COPIES || p->callee.kind == CALLEE_FILLS)
                x86_emit_step_with(rewrite_before(r, p->anchor), X86_LENGTH_ARGUMENT);
            else if (piece_ending(r->unit, p)->repeats)
                x86_emit_step_with(rewrite_before(r, p->anchor), X86_REPEAT_COUNT);
    }
}

void tracing_add(rewrite *r, const build *b)
{
    if (b->steps)
        add_probes(r, b);
    else
        add_block_steps(r, b->blocks);
}
