#include "pisa/toolchain/rewriting/sequence_truth.h"
#include "base/x86/emit/emit_moves.h"
#include "proxies/operand.h"
#include "proxies/template.h"

void sequence_truth_write(GString *out, const char *label, const instruction *proposed, const site *record)
{
    const char *text = ((const sequence *)proposed->replaces->pdata[0])->code.text;
    g_autoptr(GPtrArray) places = template_sample_values(proposed, text);
    g_autoptr(GArray) operands = g_array_copy(record->operands);
    for (unsigned i = 0; i < operands->len; i++) {
        site_operand *item = &g_array_index(operands, site_operand, i);
        if (((const operand *)proposed->operands->pdata[i])->type->kind == KIND_IMMEDIATE)
            places->pdata[i] = (void *)item->place;
        item->place = places->pdata[i];
    }
    g_autofree char *code = template_expand(proposed, text, places);
    x86_emit_emulator(out, label, operands, code);
}
