#include "pisa/toolchain/rewriting/forcing.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/emit/emit.h"

/* The statement that sets the flags, if it comes just before the branch; or else "". */
static const char *comparison_of(const rewrite *r, const basic_block *block)
{
    const piece *jump = block_piece(block, block->last), *p = jump - 1;
    if (block->first == block->last || p->site >= 0 || p->first != p->last || r->before[jump->first])
        return "";
    return unit_statement(r->unit, p->first)->text;
}

/* A test clears the carry, and still fuses with a jump on that. Where the flags cannot be had so, a no-op or
 * a plain jump takes the branch's place. */
void forcing_add(rewrite *r, const forced_branch *branch)
{
    const piece *jump = block_piece(branch->block, branch->block->last);
    const char *comparison = comparison_of(r, branch->block);
    const bool becomes_test = branch->flags_die && pattern_matches("^cmp[bwlq]\\s", comparison);
    const bool clears_carry = becomes_test || pattern_matches("^(test|and|or|xor)[bwlq]\\s", comparison);
    const unsigned first = becomes_test ? jump[-1].first : jump->first;
    if (becomes_test)
        r->instead[first] = text_intern("test%s", comparison + strlen("cmp"));
    r->instead[jump->last] = x86_fixed_jump(branch->taken, clears_carry, branch->target);

    g_autofree char *start = g_strdup_printf(".Lpisa_forced%u", jump->last);
    g_autofree char *end = g_strconcat(start, "_end", NULL);
    g_string_append_printf(rewrite_before(r, first), "%s:\n", start);
    GString *out = rewrite_after(r, jump->last);
    g_string_append_printf(out, "%s:\n", end);
    x86_emit_detour_start(out, DETOUR_OF_REPLAYED_SITE, start, end);
    g_string_append_printf(out, "%s\n%s %s\n", becomes_test ? comparison : "",
                           unit_statement(r->unit, jump->last)->word, branch->target);
    x86_emit_aside_end(out, end);
}
