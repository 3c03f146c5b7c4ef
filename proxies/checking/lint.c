#include "proxies/checking/lint.h"
#include "proxies/checking/effects.h"
#include "base/support/warnings.h"

const char *lint_legacy_sse(const instruction *proposed, const form *code)
{
    EACH (operand, item, proposed->operands)
        if (item->type->bits > 128)
            return code->legacy_sse;
    return NULL;
}

static void lint_form_alone(const instruction *proposed, const form *code, const char *name, GArray *warnings)
{
    EACH (operand, item, proposed->operands)
        if (code->reads_stale & OPERAND(item))
            WARN(warnings, WARN_STALE_READ, FACT(form, name), FACT(mnemonic, proposed->mnemonic),
                 FACT(line, code->line), FACT(operand, item->name));
    if (lint_legacy_sse(proposed, code))
        WARN(warnings, WARN_LEGACY_SSE, FACT(form, name), FACT(mnemonic, proposed->mnemonic),
             FACT(instruction, code->legacy_sse));
}

void lint_forms(const instruction *proposed, GArray *warnings)
{
    lint_form_alone(proposed, &proposed->proxy, "proxy", warnings);
    lint_form_alone(proposed, &proposed->cautious, "cautious", warnings);
}

static void lint_form(const instruction *proposed, const form *code, const char *name, GArray *warnings)
{
    if (code->not_decoded)
        WARN(warnings, WARN_UNKNOWN_IN_FORM, FACT(decoder, x86_decoder_name()),
             FACT(instruction, code->not_decoded), FACT(form, name), FACT(mnemonic, proposed->mnemonic));
}

void lint_instruction(const instruction *proposed, GArray *warnings)
{
    if (!instruction_has_baseline(proposed))
        WARN(warnings, WARN_NO_BASELINE, FACT(mnemonic, proposed->mnemonic));
    const char *dropped =
        proposed->hardware.line ? NULL : effects_dropped(proposed, instruction_cautious(proposed));
    if (dropped)
        WARN(warnings, WARN_DROPPED_OPERAND, FACT(form, proposed->cautious.text ? "cautious form" : "proxy"),
             FACT(mnemonic, proposed->mnemonic), FACT(operands, dropped));
    lint_form(proposed, &proposed->proxy, "proxy", warnings);
    lint_form(proposed, &proposed->cautious, "cautious", warnings);
}
