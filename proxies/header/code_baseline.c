/* An intrinsic may demand a literal for its immediate. gcc is content with a parameter once it has inlined
 * the baseline; clang never is. So the body is also written out once for each value of the immediates. */
#include "proxies/header/code.h"
#include "proxies/operand.h"
#include "base/support/text.h"

enum { MAX_COPIES = 1024 };

/* 0 if there are no immediates, or too many values of them. */
static long long copies_for(const instruction *proposed, const snippet *body)
{
    long long copies = 1;
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE)
            copies = MIN(copies * (item->high - item->low + 1), MAX_COPIES + 1);
    const bool fits = copies <= MAX_COPIES && (size_t)copies * strlen(body->text) <= LIMIT_DESCRIPTION_BYTES;
    return code_has_immediate(proposed) && fits ? copies : 0;
}

/* Copies are numbered in mixed radix, with a digit for each immediate. */
static void emit_copy(code *out, const instruction *proposed, const snippet *body, long long number)
{
    EMIT(out, "    case %lld: {\n", number);
    EACH (operand, item, proposed->operands) {
        if (item->type->kind != KIND_IMMEDIATE)
            continue;
        const long long values = item->high - item->low + 1;
        EMIT(out, "        PISA_LITERAL(%s, %lld);\n", item->name, item->low + number % values);
        number /= values;
    }
    code_snippet(out, body, 8);
    EMIT(out, "    break;\n");
}

static void emit_copies(code *out, const instruction *proposed, const snippet *body, long long copies)
{
    g_autoptr(GPtrArray) digits = strings_new();
    long long weight = 1;
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE) {
            strings_addf(digits, "(%s - %lld) * %lld", item->name, item->low, weight);
            weight *= item->high - item->low + 1;
        }
    EMIT(out, "    switch (%s) {\n", strings_join(digits, " + "));
    for (long long i = 0; i < copies; i++)
        emit_copy(out, proposed, body, i);
    EMIT(out, "    }\n%s}\n", operand_find(proposed, "result", NULL) ? "    __builtin_unreachable();\n" : "");
}

static void define_as(code *out, const instruction *proposed, const snippet *body, const char *kind)
{
    code_signature(out, proposed, kind, "");
    const long long copies = copies_for(proposed, body);
    if (copies) {
        EMIT(out, "#if PISA_NEEDS_LITERALS\n");
        emit_copies(out, proposed, body, copies);
        EMIT(out, "#else\n");
    }
    code_snippet(out, body, 4);
    if (copies) {
        EMIT(out, "#endif\n");
        code_resume(out);
    }
    code_define(out, proposed, kind);
}

void code_baseline(code *out, const instruction *proposed)
{
    if (proposed->baseline.text)
        define_as(out, proposed, &proposed->baseline, "baseline");
    else
        code_define(out, proposed, proposed->replaces->len > 0 ? text_intern(SEQUENCE_KIND, 0) : "emulate");
}

void code_native(code *out, const instruction *proposed)
{
    if (proposed->native.text)
        define_as(out, proposed, &proposed->native, "native");
    else
        code_assembly(out, proposed, &proposed->real, false);
}
