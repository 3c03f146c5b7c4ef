#include "pisa/toolchain/rewriting/shift.h"
#include "base/support/text.h"

static bool aligns_to_a_line(const statement *s)
{
    return s->kind == STATEMENT_DIRECTIVE &&
           ((g_str_equal(s->word, ".p2align") && g_ascii_strtoull(s->operands, NULL, 0) == 6) ||
            (g_str_equal(s->word, ".align") && g_ascii_strtoull(s->operands, NULL, 0) == 64));
}

static bool emits_nothing(const statement *s)
{
    return s->kind == STATEMENT_LABEL || s->kind == STATEMENT_COMMENT ||
           (s->kind == STATEMENT_DIRECTIVE &&
            (g_str_has_prefix(s->word, ".cfi") ||
             text_among(s->word, ".loc .file .type .globl .weak .hidden .p2align")));
}

/* Data must keep its alignment, so only what comes straight before an instruction counts. */
void shift_add(rewrite *r, unsigned bytes)
{
    EACH_VALUE (piece, p, r->unit->pieces)
        for (unsigned i = p->first; bytes > 0 && i-- > 0;) {
            const statement *s = unit_statement(r->unit, i);
            if (aligns_to_a_line(s))
                g_string_append_printf(rewrite_after(r, i), ".nops %u\n", bytes);
            if (aligns_to_a_line(s) || !emits_nothing(s))
                break;
        }
}
