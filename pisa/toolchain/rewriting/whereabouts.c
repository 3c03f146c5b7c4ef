#include "pisa/toolchain/rewriting/whereabouts.h"
#include "base/binary/demangle.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_moves.h"

GPtrArray *whereabouts_functions(const build *b, GHashTable **numbers)
{
    GPtrArray *names = g_ptr_array_new();
    g_autoptr(GHashTable) by_name = g_hash_table_new(NULL, NULL);
    *numbers = g_hash_table_new(NULL, NULL);
    g_ptr_array_set_size(names, FIRST_FUNCTION);
    EACH_VALUE (basic_block, block, b->blocks) {
        const char *label = block_piece(block, block->first)->function;
        if (g_hash_table_contains(*numbers, label))
            continue;
        const char *name = text_keep(symbol_short_name(text_intern("%.*s", (int)strcspn(label, "."), label)));
        if (!g_hash_table_contains(by_name, name)) {
            g_hash_table_insert(by_name, (void *)name, GUINT_TO_POINTER(names->len));
            g_ptr_array_add(names, (void *)name);
        }
        g_hash_table_insert(*numbers, (void *)label, g_hash_table_lookup(by_name, name));
    }
    return names;
}

unsigned whereabouts_number(GHashTable *numbers, const char *function)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(numbers, function));
}

void whereabouts_add(rewrite *r, GHashTable *numbers)
{
    const char *before = NULL;
    EACH_VALUE (piece, p, r->unit->pieces) {
        if (!p->linked || p->emulates || p->site >= 0)
            continue;
        const x86_instruction *code = piece_ending(r->unit, p);
        const unsigned own = whereabouts_number(numbers, p->function);
        if (p->function != before)
            x86_emit_whereabouts(code->landing ? rewrite_after(r, p->last) : rewrite_before(r, p->first),
                                 own);
        before = p->function;
        const bool leaves = p->callee.kind != CALLEE_BUILT && (code->flow == FLOW_CALL || p->callee_name);
        if (code->flow == FLOW_RETURN || (leaves && code->flow != FLOW_BRANCH))
            x86_emit_whereabouts(rewrite_before(r, p->first), leaves ? IN_OUTSIDE_CODE : IN_NO_FUNCTION);
        if (code->flow == FLOW_CALL)
            x86_emit_whereabouts(rewrite_after(r, p->last), own);
    }
}
