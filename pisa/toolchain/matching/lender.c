#include "pisa/toolchain/matching/lender.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_moves.h"

static register_set written_by(const unit *u, const piece *p)
{
    const x86_instruction *code = piece_ending(u, p);
    const bool is_plain = p->count == 1 && code->known && p->site < 0 &&
                          !g_str_has_prefix(unit_statement(u, p->last)->word, "vzero");
    return is_plain ? code->writes : ~(register_set)0;
}

static register_set invariant_in(const basic_block *block)
{
    const piece *last = block_piece(block, block->last);
    const x86_instruction *ending = piece_ending(block->unit, last);
    const bool loops =
        ending->flow == FLOW_BRANCH && last->end + (uint64_t)ending->displacement == block->address;
    register_set written = 0;
    EACH_PIECE (p, block)
        written |= written_by(block->unit, p);
    return loops ? ~written : 0;
}

void lender_move_to(lender *l, const match *m)
{
    if (l->block != m->block)
        *l = (lender){l->rewrite, m->block, m->at, .invariant = invariant_in(m->block)};
    for (; l->next < m->at; l->next++)
        l->stored &= ~written_by(m->unit, l->next);
}

/* Those of the set whose next use is furthest off. */
static register_set used_last(const match *m, register_set set)
{
    const piece *end = MIN(m->at + LIMIT_MATCH_WINDOW, block_piece(m->block, m->block->last));
    for (const piece *p = m->at; p <= end; p++) {
        const register_set rest = set & ~piece_ending(m->unit, p)->reads & ~piece_ending(m->unit, p)->writes;
        set = rest ? rest : set;
    }
    return set;
}

int lender_choose(const lender *l, const match *m, register_set allowed)
{
    const register_set cheap = allowed & (l->stored | l->invariant);
    return allowed ? __builtin_ctzll(used_last(m, cheap ? cheap : allowed)) : X86_NO_REGISTER;
}

/* The loop's branch goes to a new label, after the stores. */
static void store_before_loop(const lender *l, const match *m, const char *store)
{
    const piece *first = block_piece(l->block, l->block->first),
                *last = block_piece(l->block, l->block->last);
    const char *label = text_intern(".Lpisa_%s%u", m->is_written ? "written" : "matched", l->block->first);
    GString *start = rewrite_before(l->rewrite, first->first);
    if (!l->rewrite->instead[last->last])
        g_string_prepend(start, text_intern("%s:\n", label));
    l->rewrite->instead[last->last] = text_intern("%s %s", unit_statement(m->unit, last->last)->word, label);
    g_string_prepend(start, store);
}

void lender_lend(lender *l, const match *m, int number, GString *before, GString *after)
{
    g_autoptr(GString) store = g_string_new(NULL);
    x86_emit_saving(store, after, number, m->vector_bits);
    if (l->stored & REGISTER(number))
        return;
    l->stored |= REGISTER(number);
    if (l->invariant & REGISTER(number))
        store_before_loop(l, m, store->str);
    else
        g_string_append(before, store->str);
}
