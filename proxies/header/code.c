#include "proxies/header/code.h"
#include "proxies/operand.h"
#include "base/support/text.h"

void code_borrow(code *out, int line)
{
    g_autofree char *path = text_c_string(out->extension->path);
    EMIT(out, "#line %d %s\n", line, path);
}

void code_resume(code *out)
{
    for (; out->counted < out->text->len; out->counted++)
        out->lines += out->text->str[out->counted] == '\n';
    EMIT(out, "#line %u \"pisa/%s.h\"\n", out->lines + 2, out->extension->name);
}

void code_snippet(code *out, const snippet *source, int indent)
{
    code_borrow(out, source->line);
    g_autoptr(GPtrArray) lines = text_lines(source->text);
    EACH (char, line, lines)
        EMIT(out, "%*s%s\n", *line && *line != '#' ? indent : 0, "", line);
    /* The brace stays with the snippet, since that is where a missing semicolon shows. */
    code_borrow(out, source->line + (int)MAX(lines->len, 1) - 1);
    EMIT(out, "%*s}\n", indent - 4, "");
    code_resume(out);
}

void code_signature(code *out, const instruction *proposed, const char *kind, const char *prefix)
{
    const operand *result = operand_find(proposed, "result", NULL);
    g_autoptr(GPtrArray) parameters = strings_new();
    EACH (operand, item, proposed->operands)
        if (operand_is_parameter(item))
            strings_addf(parameters, "%s %s%s%s", operand_c_type(item), item->role == ROLE_OUTPUT ? "*" : "",
                         prefix, item->name);
    const char *list = strings_join(parameters, ", ");
    code_borrow(out, proposed->prototype.line);
    EMIT(out, "PISA_%s_%s %s pisa_%s_%s(%s) {\n", g_str_equal(kind, "emulate") ? "EMULATION" : "INTRINSIC",
         out->extension->name, result && operand_is_result(result) ? result->type->name : "void", kind,
         proposed->name, *list ? list : "void");
    code_resume(out);
}

const char *code_arguments(const instruction *proposed, const char *before, const char *after)
{
    g_autoptr(GPtrArray) names = strings_new();
    EACH (operand, item, proposed->operands)
        if (operand_is_parameter(item))
            strings_addf(names, "%s%s%s", before, item->name, after);
    return strings_join(names, ", ");
}

bool code_has_immediate(const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE)
            return true;
    return false;
}

void code_range_checks(code *out, const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE)
            EMIT(out,
                 "    PISA_IN_RANGE(pisa_%s, %lld, %lld, \"%s: %s must be a constant from %lld to %lld\"); "
                 "\\\n",
                 item->name, item->low, item->high, proposed->name, item->name, item->low, item->high);
}

void code_define(code *out, const instruction *proposed, const char *kind)
{
    EMIT(out, "#undef %s\n", proposed->name);
    if (!code_has_immediate(proposed)) {
        EMIT(out, "#define %s pisa_%s_%s\n", proposed->name, kind, proposed->name);
        return;
    }
    const char *parameters = code_arguments(proposed, "pisa_", "");
    EMIT(out, "#define %s(%s) __extension__({ \\\n", proposed->name, parameters);
    code_range_checks(out, proposed);
    EMIT(out, "    pisa_%s_%s(%s); })\n", kind, proposed->name, parameters);
}
