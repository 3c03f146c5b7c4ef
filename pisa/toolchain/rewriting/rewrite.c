#include "pisa/toolchain/rewriting/rewrite.h"
#include "base/support/text.h"

rewrite *rewrite_new(const unit *u)
{
    rewrite *r = g_new(rewrite, 1);
    *r = (rewrite){u, g_new0(GString *, u->statements->len), g_new0(GString *, u->statements->len),
                   g_new0(const char *, u->statements->len), g_string_new(NULL)};
    return r;
}

void rewrite_free(rewrite *r)
{
    for (unsigned i = 0; i < r->unit->statements->len; i++) {
        if (r->before[i])
            g_string_free(r->before[i], TRUE);
        if (r->after[i])
            g_string_free(r->after[i], TRUE);
    }
    g_free(r->before);
    g_free(r->after);
    g_free(r->instead);
    g_string_free(r->end, TRUE);
    g_free(r);
}

static GString *text_at(GString **place)
{
    if (!*place)
        *place = g_string_new(NULL);
    return *place;
}

GString *rewrite_before(rewrite *r, unsigned statement_index)
{
    return text_at(&r->before[statement_index]);
}

GString *rewrite_after(rewrite *r, unsigned statement_index)
{
    return text_at(&r->after[statement_index]);
}

/* The dynamic linker would share a "unique" object between two builds of a kernel in one process, such as the
 * static data of a template. Each must have its own. A program's link may drop unused sections. */
static void append_statement(GString *text, const unit *u, const statement *s)
{
    const bool is_directive = s->kind == STATEMENT_DIRECTIVE;
    const char *unique = is_directive && !u->home.of_program ? strstr(s->text, "@gnu_unique_object") : NULL;
    if (unique && g_str_equal(s->word, ".type"))
        g_string_append_printf(text, "%.*s@object\n", (int)(unique - s->text), s->text);
    else if (is_directive && u->home.of_program && g_str_has_prefix(s->operands, PISA_SITE_SECTION ","))
        g_string_append_printf(text, "%s " KEPT_SITE_SECTION "%s\n", s->word, strchr(s->operands, ','));
    else if (s->kind != STATEMENT_COMMENT)
        g_string_append_c(g_string_append(text, s->text), '\n');
}

/* `intel` is the directive with which a user's own assembly has changed the syntax, or NULL. */
static void append_addition(GString *text, const GString *addition, const char *intel)
{
    if (addition && intel)
        g_string_append_printf(text, ".att_syntax\n%s%s\n", addition->str, intel);
    else if (addition)
        g_string_append(text, addition->str);
}

char *rewrite_text(const rewrite *r)
{
    GString *text = g_string_new(NULL);
    const char *intel = NULL;
    for (unsigned i = 0; i < r->unit->statements->len; i++) {
        const statement *s = unit_statement(r->unit, i);
        append_addition(text, r->before[i], intel);
        if (r->instead[i])
            g_string_append_printf(text, "%s\n", r->instead[i]);
        else
            append_statement(text, r->unit, s);
        if (s->kind == STATEMENT_DIRECTIVE && g_str_has_suffix(s->word, "_syntax"))
            intel = g_str_equal(s->word, ".intel_syntax") ? s->text : NULL;
        append_addition(text, r->after[i], intel);
    }
    append_addition(text, r->end, intel);
    return g_string_free(text, FALSE);
}

char *rewrite_text_with_marks(rewrite *r)
{
    for (unsigned i = 0; i < r->unit->statements->len; i++) {
        const statement *s = unit_statement(r->unit, i);
        if (s->kind == STATEMENT_COMMENT && text_among(s->word, "APP NO_APP " PLACE_MARK))
            r->instead[i] = text_intern("#%s", s->text);
    }
    return rewrite_text(r);
}
