#include "proxies/checking/lint.h"
#include "proxies/checking/effects.h"
#include "base/support/warnings.h"

static void lint_form(const instruction *proposed, const form *code, const char *name, GArray *warnings)
{
    EACH (operand, item, proposed->operands)
        if (code->reads_stale & OPERAND(item))
            WARN(warnings, WARN_STALE_READ, FACT(form, name), FACT(mnemonic, proposed->mnemonic),
                 FACT(line, code->line), FACT(operand, item->name));
    bool wide = false;
    EACH (operand, item, proposed->operands)
        wide |= item->type->bits > 128;
    if (wide && code->legacy_sse)
        WARN(warnings, WARN_LEGACY_SSE, FACT(form, name), FACT(mnemonic, proposed->mnemonic),
             FACT(instruction, code->legacy_sse));
    if (code->not_decoded)
        WARN(warnings, WARN_UNKNOWN_IN_FORM, FACT(decoder, x86_decoder_name()),
             FACT(instruction, code->not_decoded), FACT(form, name), FACT(mnemonic, proposed->mnemonic));
}

void lint_instruction(const instruction *proposed, GArray *warnings)
{
    if (!proposed->baseline.text)
        WARN(warnings, WARN_NO_BASELINE, FACT(mnemonic, proposed->mnemonic));
    const char *dropped =
        proposed->hardware.line ? NULL : effects_dropped(proposed, instruction_cautious(proposed));
    if (dropped)
        WARN(warnings, WARN_DROPPED_OPERAND, FACT(form, proposed->cautious.text ? "cautious form" : "proxy"),
             FACT(mnemonic, proposed->mnemonic), FACT(operands, dropped));
    lint_form(proposed, &proposed->proxy, "proxy", warnings);
    lint_form(proposed, &proposed->cautious, "cautious", warnings);
}
