#include "pisa/toolchain/assembly/blocks.h"
#include "pisa/toolchain/assembly/callees.h"
#include "base/support/text.h"

/* The addresses that some jump leads to. */
static GHashTable *find_targets(const GPtrArray *units)
{
    GHashTable *targets = g_hash_table_new(NULL, NULL);
    EACH (unit, u, units)
        EACH_VALUE (piece, p, u->pieces)
            if (p->linked && piece_ending(u, p)->direct)
                g_hash_table_add(targets,
                                 GSIZE_TO_POINTER(p->end + (uint64_t)piece_ending(u, p)->displacement));
    return targets;
}

/* FNV's step */
static uint64_t hash_text(uint64_t hash, const char *text)
{
    while (*text) {
        hash = (hash + (unsigned char)*text) * 0x100000001b3;
        text += g_str_has_prefix(text, ".L") ? 1 + text_identifier_length(text + 1) : 1;
    }
    return hash;
}

static void take_piece(basic_block *block, unsigned index)
{
    const piece *p = block_piece(block, index);
    block->last = index;
    for (unsigned i = p->first; i <= p->last; i++)
        block->hash = hash_text(block->hash, unit_statement(block->unit, i)->text);
    for (const x86_instruction *facts = piece_code(block->unit, p); facts <= piece_ending(block->unit, p);
         facts++) {
        block->work.instructions++;
        block->work.in_sites += p->site >= 0;
        block->work.calls += facts->flow == FLOW_CALL;
    }
    block->work.blocks = 1;
    block->work.calls_with_paths += callee_has_paths(p);
}

GArray *blocks_find(const GPtrArray *units)
{
    g_autoptr(GHashTable) targets = find_targets(units);
    GArray *blocks = VALUES_NEW(basic_block);
    EACH (unit, u, units) {
        bool open = false;
        for (unsigned i = 0; i < u->pieces->len; i++) {
            const piece *p = &g_array_index(u->pieces, piece, i);
            if (!p->linked || p->emulates) {
                open = false;
                continue;
            }
            if (!open || p->labelled || g_hash_table_contains(targets, GSIZE_TO_POINTER(p->address)))
                g_array_append_val(blocks, ((basic_block){u, i, i, p->address}));
            take_piece(&g_array_index(blocks, basic_block, blocks->len - 1), i);
            open = piece_ending(u, p)->flow == FLOW_ON;
        }
    }
    return blocks;
}

work_done blocks_work(const GArray *blocks, const GArray *counts)
{
    work_done total = {0};
    for (unsigned i = 0; counts && i < MIN(blocks->len, counts->len); i++) {
        const work_done *once = &g_array_index(blocks, basic_block, i).work;
        const double runs = (double)g_array_index(counts, uint64_t, i);
        total.blocks += runs * once->blocks;
        total.instructions += runs * once->instructions;
        total.in_sites += runs * once->in_sites;
        total.calls += runs * once->calls;
        total.calls_with_paths += runs * once->calls_with_paths;
    }
    return total;
}
