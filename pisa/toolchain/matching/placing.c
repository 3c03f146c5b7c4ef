#include "pisa/toolchain/matching/placing.h"
#include "base/x86/emit/emit_moves.h"
#include "base/support/text.h"
#include "pisa/toolchain/matching/site_writer.h"
#include "proxies/header/header.h"

/* `pisa validate` changes one instruction, and has the others as they really are. */
static bool is_bystander(const build *b, const instruction *proposed)
{
    return strings_have(b->flags, "-DPISA_VALIDATE") &&
           !strings_have(b->flags, text_intern("-DPISA_TARGET_%s", proposed->name));
}

bool build_has_instruction(const build *b, const description *extension, const instruction *proposed)
{
    g_autofree char *macro = header_feature_macro(extension, proposed->feature);
    if (is_bystander(b, proposed) || b->mode == MODE_REAL || b->mode == MODE_NATIVE)
        return proposed->real.text;
    return b->mode != MODE_BASELINE && strings_have(b->flags, text_intern("-D%s=1", macro));
}

/* NULL where today's code stays. */
static const form *form_for(const build *b, const instruction *proposed, site_style *style)
{
    const bool has_it = b && build_has_instruction(b, proposed->extension, proposed);
    *style = WRITE_SITE;
    if (!has_it || b->mode == MODE_EMULATE)
        return NULL;
    if (is_bystander(b, proposed)) {
        *style = WRITE_PLAIN;
        return &proposed->real;
    }
    *style = b->mode == MODE_PADDED || b->mode == MODE_LEAN ? WRITE_SHELL : WRITE_SITE;
    const form *const FORMS[] = {
        [MODE_PROXY] = &proposed->proxy,  [MODE_CAUTIOUS] = instruction_cautious(proposed),
        [MODE_PADDED] = &proposed->shell, [MODE_LEAN] = &proposed->lean_shell,
        [MODE_REAL] = &proposed->real,    [MODE_NATIVE] = &proposed->real};
    return FORMS[b->mode];
}

static void add_to_sequence(rewrite *r, const match *m, const build *b)
{
    if (m->last && b->mode == MODE_EMULATE)
        x86_emit_use(rewrite_after(r, m->last->last));
    else if (m->last && b->mode == MODE_MARKED)
        site_write_mark(rewrite_after(r, m->last->last), m);
}

bool match_place(lender *l, const match *m, const build *b, const char *path, GError **error)
{
    rewrite *r = l->rewrite;
    const instruction *proposed = m->proposed;
    const char *where = m->at->place ? m->at->place : path;
    site_style style = WRITE_PLAIN;
    const form *code = form_for(b, proposed, &style);
    if (!code && !m->is_written) {
        add_to_sequence(r, m, b);
        return true;
    }
    for (unsigned i = 0; i < m->gone_count; i++)
        r->instead[m->gone[i]->last] = "";
    GString *out = rewrite_before(r, m->at->first);
    if (!code && proposed->replaces->len > 0) {
        code = &((const sequence *)proposed->replaces->pdata[0])->code;
        style = WRITE_PLAIN;
    } else if (!code && b && build_has_instruction(b, proposed->extension, proposed)) {
        site_write_emulation(out, m);
        return true;
    } else if (!code) {
        return FAIL(
            error, STATUS_INPUT,
            "%s: today's code for %s is not known. Give it 'replaces' in %s, or write that code here, "
            "for where %s is 0.",
            where, proposed->mnemonic, proposed->extension->path,
            header_has_macro(proposed->extension, proposed->feature));
    }
    return site_write(out, l, m, code, style) || FAIL(error, STATUS_INPUT,
                                                      "%s: too few registers are free here for the code of "
                                                      "%s:%d. Free one, or write that with fewer "
                                                      "temps and fixed registers.",
                                                      where, proposed->extension->path, code->line);
}
