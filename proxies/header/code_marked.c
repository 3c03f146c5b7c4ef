/* The baseline, followed by a site that leaves its outputs as they are. Replay can be put into that build as
 * into a projected one, and also left out, which shows what it costs. */
#include "proxies/header/code.h"
#include "base/binary/sites.h"
#include "proxies/operand.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

static void emit_site(code *out, const instruction *proposed)
{
    g_autoptr(GArray) operands = VALUES_NEW(site_operand);
    g_autoptr(GPtrArray) constraints = strings_new();
    EACH (operand, item, proposed->operands) {
        if (item->role != ROLE_OUTPUT)
            continue;
        const char *type = x86_type_for_asm(item->type), *place = text_intern("%%[pisa_o_%s]", item->name);
        EMIT(out, "    %s pisa_v_%s = (%s)%spisa_%s;\n", type, item->name, type,
             operand_is_result(item) ? "" : "*", item->name);
        strings_addf(constraints, "[pisa_o_%s] \"+%s\"(pisa_v_%s)", item->name,
                     x86_constraint(item->type->kind, x86_includes_avx512(out->extension->requires)),
                     item->name);
        g_array_append_val(operands, ((site_operand){true, item->type->bits, place}));
    }
    g_autofree char *record = site_format(MARK_INTRINSIC, proposed->mnemonic, operands);
    EMIT(out, "    PISA_ASM(PISA_SITE_BEGIN(\"%s\") \"nop\" PISA_SITE_END : %s : : \"cc\");\n", record,
         strings_join(constraints, ", "));
}

bool code_can_mark(const instruction *proposed)
{
    unsigned outputs = 0;
    EACH (operand, item, proposed->operands) {
        if (item->memory == MEMORY_WRITE)
            return false;
        outputs += item->role == ROLE_OUTPUT;
    }
    /* A sequence is marked where it is found. */
    return outputs > 0 && 2 * outputs <= LIMIT_OPERANDS &&
           (proposed->baseline.text || proposed->replaces->len == 0);
}

void code_marked(code *out, const instruction *proposed)
{
    code_signature(out, proposed, "marked", "pisa_");
    const operand *result = operand_find(proposed, "result", NULL);
    const bool returns = result && operand_is_result(result);
    EMIT(out, "    %spisa_%s_%s(%s);\n", returns ? text_intern("%s pisa_result = ", result->type->name) : "",
         proposed->baseline.text ? "baseline" : "emulate", proposed->name,
         code_arguments(proposed, "pisa_", ""));
    emit_site(out, proposed);
    EACH (operand, item, proposed->operands)
        if (item->role == ROLE_OUTPUT && !operand_is_result(item))
            EMIT(out, "    *pisa_%s = (%s)pisa_v_%s;\n", item->name, item->type->name, item->name);
    if (returns)
        EMIT(out, "    return (%s)pisa_v_result;\n", result->type->name);
    EMIT(out, "}\n");
    code_define(out, proposed, "marked");
}
