#include "proxies/checking/lint.h"
#include "proxies/checking/effects.h"
#include "base/support/warnings.h"
#include "base/x86/decode.h"

static void lint_form(const instruction *proposed, const form *code, const char *name, GArray *warnings)
{
    EACH (operand, item, proposed->operands)
        if (code->reads_stale & OPERAND(item))
            warning_add(
                warnings, "false-dependency",
                "The %s form of %s (line %d) reads the old value of '%s', a false dependency that can "
                "slow it. Overwrite all of it, as zero masking ({z}) does, or name the accumulator under "
                "'tied'.",
                name, proposed->mnemonic, code->line, item->name);
    bool wide = false;
    EACH (operand, item, proposed->operands)
        wide |= item->type->bits > 128;
    if (wide && code->legacy_sse)
        warning_add(
            warnings, "legacy-sse",
            "The %s form of %s has '%s', an SSE instruction, among wider vectors. Some Intel cores stall for "
            "hundreds of cycles at each, which the real instruction would not. Prefer one that starts with "
            "v.",
            name, proposed->mnemonic, code->legacy_sse);
    if (code->not_decoded)
        warning_add(
            warnings, "unknown-instruction",
            "%s does not know '%s' in the %s form of %s, so pisa cannot tell whether that form drops an "
            "operand or has a false dependency. Check it by hand.",
            x86_decoder_name(), code->not_decoded, name, proposed->mnemonic);
}

void lint_instruction(const instruction *proposed, GArray *warnings)
{
    if (!proposed->baseline.text)
        warning_add(warnings, "no-baseline",
                    "%s has no baseline, so its emulation stands in and flatters the speedup. Write the best "
                    "code for today's CPUs under 'baseline'.",
                    proposed->mnemonic);
    g_autofree char *dropped =
        proposed->hardware.line ? NULL : effects_dropped(proposed, instruction_cautious(proposed));
    if (dropped)
        warning_add(
            warnings, "dropped-operand",
            "The %s of %s drops %s, so its own figure is hopeful. The estimate and the band add the missing "
            "dependencies, with the proxy's latency. If that is not what you mean, state the 'hardware'.",
            proposed->cautious.text ? "cautious form" : "proxy", proposed->mnemonic, dropped);
    lint_form(proposed, &proposed->proxy, "proxy", warnings);
    lint_form(proposed, &proposed->cautious, "cautious", warnings);
}
