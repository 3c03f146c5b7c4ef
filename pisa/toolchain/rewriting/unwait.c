#include "pisa/toolchain/rewriting/unwait.h"
#include "pisa/toolchain/rewriting/rewrite.h"
#include "proxies/catalog.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include "base/x86/host/false_waits.h"
#include "base/x86/models/models.h"

/* Those of the host, and of the CPU that the user tunes for. */
static const char *tabled_waits(const program *p)
{
    const char *tuned = NULL;
    EACH (char, flag, p->user_flags)
        if (g_str_has_prefix(flag, "-mtune=") || (!tuned && g_str_has_prefix(flag, "-march=")))
            tuned = model_promised_core(strchr(flag, '=') + 1);
    return text_intern("%s %s", x86_false_waits(cpu_identify().core), x86_false_waits(tuned));
}

/* Gives whether it added anything. */
static bool mend_site(rewrite *r, const unit_site *at, const char *mnemonics)
{
    bool changed = false;
    for (unsigned i = at->start + 1; i < at->end; i++) {
        const statement *s = unit_statement(r->unit, i);
        const char *breaker = s->kind == STATEMENT_INSTRUCTION ? x86_wait_breaker(s->text, mnemonics) : NULL;
        if (breaker)
            g_string_append_printf(rewrite_before(r, i), "%s\n", breaker);
        changed |= breaker != NULL;
    }
    return changed;
}

bool build_break_false_waits(build *b, GError **error)
{
    const char *tabled = tabled_waits(b->program);
    for (unsigned i = 0; b->mode != MODE_EMULATE && i < b->units->len; i++) {
        unit *u = b->units->pdata[i];
        g_autoptr(rewrite) r = rewrite_new(u);
        bool changed = false;
        EACH_VALUE (unit_site, at, u->sites) {
            const instruction *proposed =
                catalog_find_intrinsic(b->program->extensions, at->record->intrinsic);
            if (proposed && proposed->waits->unmended)
                return FAIL(
                    error, STATUS_HOST,
                    "%s: on this CPU, the stand-in '%s' of %s waits for its own last result, even with "
                    "its registers zeroed, so it would be timed too slow. Give it another, or only "
                    "'hardware'.",
                    b->program->path, proposed->waits->unmended, proposed->mnemonic);
            const char *measured = proposed && proposed->waits->mnemonics ? proposed->waits->mnemonics : "";
            changed |= mend_site(r, at, text_intern("%s %s", tabled, measured));
        }
        if (changed) {
            g_autofree char *text = rewrite_text_with_marks(r);
            g_clear_pointer(&r, rewrite_free);
            b->units->pdata[i] = unit_parse_at(text, u->home);
            unit_free(u);
        }
    }
    return true;
}
