#include "pisa/toolchain/assembly/block_edges.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"

/* The local labels whose addresses the code or its data hold, as a switch's table does. */
static void add_mentioned_labels(const unit *u, GHashTable *labels)
{
    bool for_tools = false;
    EACH (statement, s, u->statements) {
        if (s->kind == STATEMENT_DIRECTIVE && text_among(s->word, ".section .text .data .bss"))
            for_tools =
                g_str_has_prefix(s->operands, ".debug") || g_str_has_prefix(s->operands, PISA_SITE_SECTION);
        const bool jumps =
            s->kind == STATEMENT_INSTRUCTION && x86_takes_label(s->word) && *s->operands != '*';
        if (for_tools || jumps || s->kind == STATEMENT_COMMENT || g_str_equal(s->word, ".loc"))
            continue;
        for (const char *at = s->operands; (at = strstr(at, ".L")); at++)
            g_hash_table_add(labels, g_strndup(at, 1 + text_identifier_length(at + 1)));
    }
}

static bool has_unseen_entry(const basic_block *block, GHashTable *mentioned)
{
    const unsigned from = block->first ? block_piece(block, block->first - 1)->last + 1 : 0;
    for (unsigned i = from; i < block_piece(block, block->first)->first; i++) {
        const statement *s = unit_statement(block->unit, i);
        if (s->kind != STATEMENT_LABEL || g_ascii_isdigit(*s->word))
            continue;
        if (!g_str_has_prefix(s->word, ".L") || g_hash_table_contains(mentioned, s->word))
            return true;
    }
    return false;
}

register_set block_site_operands(const unit *u, const piece *p)
{
    register_set set = 0;
    EACH_VALUE (site_operand, item, unit_site_at(u, (unsigned)p->site)->record->operands) {
        const int number = x86_register_parse(item->place, NULL);
        set |= number == X86_NO_REGISTER ? 0 : REGISTER(number);
    }
    return set;
}

static bool can_be_redirected(const unit *u, const piece *p)
{
    return p->first == p->last && piece_ending(u, p)->direct &&
           x86_jump_reaches_far(unit_statement(u, p->last)->word);
}

static void read_pieces(const basic_block *block, block_edges *node)
{
    const unit *u = block->unit;
    for (const piece *p = block_piece(block, block->first); p <= block_piece(block, block->last); p++) {
        node->uses |= p->site >= 0 ? block_site_operands(u, p) : 0;
        for (const x86_instruction *facts = piece_code(u, p); facts <= piece_ending(u, p); facts++) {
            node->uses |= facts->known ? facts->reads | facts->writes | facts->addressing : ~(register_set)0;
            const bool stays = facts->flow == FLOW_ON || can_be_redirected(u, p);
            node->enclosed &= stays && !facts->system;
        }
    }
}

static void find_edges(const GArray *blocks, GHashTable *by_address, GArray *nodes, unsigned number)
{
    const basic_block *block = &g_array_index(blocks, basic_block, number);
    const piece *last = block_piece(block, block->last);
    const x86_instruction *ending = piece_ending(block->unit, last);
    block_edges *node = &g_array_index(nodes, block_edges, number);
    if (x86_falls_through(ending->flow) && number + 1 < blocks->len && block[1].unit == block->unit)
        node->next = (int)number + 1;
    const void *address = GSIZE_TO_POINTER(last->end + (uint64_t)ending->displacement);
    const basic_block *target = ending->direct ? g_hash_table_lookup(by_address, address) : NULL;
    if (!target)
        return;
    const int index = (int)(target - &g_array_index(blocks, basic_block, 0));
    if (can_be_redirected(block->unit, last))
        node->target = index;
    else
        g_array_index(nodes, block_edges, index).enclosed = false;
}

GArray *block_edges_find(const GPtrArray *units, const GArray *blocks)
{
    GArray *nodes = VALUES_NEW(block_edges);
    g_autoptr(GHashTable) by_address = g_hash_table_new(NULL, NULL);
    EACH (unit, u, units) {
        g_autoptr(GHashTable) mentioned = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        add_mentioned_labels(u, mentioned);
        EACH_VALUE (basic_block, block, blocks) {
            if (block->unit != u)
                continue;
            block_edges node = {NO_BLOCK, NO_BLOCK, .enclosed = !has_unseen_entry(block, mentioned)};
            read_pieces(block, &node);
            g_array_append_val(nodes, node);
            g_hash_table_insert(by_address, GSIZE_TO_POINTER(block->address), block);
        }
    }
    for (unsigned number = 0; number < blocks->len; number++)
        find_edges(blocks, by_address, nodes, number);
    return nodes;
}
