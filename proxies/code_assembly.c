/* A form as one asm statement that declares the proposed instruction's true inputs and outputs. The
 * compiler can then neither fold it away nor allocate registers more freely than for the real thing. */
#include "proxies/code.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "support/limits.h"
#include "support/text.h"

typedef struct {
    const instruction *proposed;
    const char *text;
    bool macro;                         /* an immediate stays a constant at -O0 only in a macro */
    const operand *tie[LIMIT_OPERANDS]; /* for each output, the input in its register */
    bool zeroed[LIMIT_OPERANDS];
} statement;

static const operand *operand_at(const statement *s, unsigned index)
{
    return s->proposed->operands->pdata[index];
}

/* The index of the output that takes this input's register, or -1. */
static int taker(const statement *s, const operand *input)
{
    for (unsigned i = 0; i < s->proposed->operands->len; i++)
        if (s->tie[i] == input)
            return (int)i;
    return -1;
}

/* An output that the form never writes would depend on its register's last writer, perhaps in an earlier
 * iteration. It takes the register of an input of its type instead, an unread one for choice, or else starts
 * as zero. */
static void choose_ties(statement *s)
{
    const unsigned count = s->proposed->operands->len;
    for (unsigned i = 0; i < count; i++)
        s->tie[i] = operand_at(s, i)->tied;
    for (unsigned i = 0; i < count; i++) {
        const operand *output = operand_at(s, i);
        if (output->role != ROLE_OUTPUT || output->tied || template_uses(s->proposed, s->text, output))
            continue;
        EACH (operand, input, s->proposed->operands)
            if (input->role == ROLE_INPUT && input->type == output->type && !input->constraint &&
                taker(s, input) < 0 && (!s->tie[i] || !template_uses(s->proposed, s->text, input)))
                s->tie[i] = input;
        s->zeroed[i] = !s->tie[i];
    }
}

static const char *constraint(const code *out, const operand *item)
{
    if (item->constraint)
        return item->constraint;
    switch (item->type->kind) {
    case KIND_VECTOR:
        return description_needs_avx512(out->extension) ? "v" : "x";
    case KIND_MASK:
        return "Yk"; /* k0 cannot be a write mask */
    case KIND_SCALAR:
        return "r";
    default:
        return "i";
    }
}

static bool declared(const statement *s, const operand *item)
{
    return item->role != ROLE_TEMP || template_uses(s->proposed, s->text, item);
}

/* A line of a template in the syntax of an asm statement, where %, { and } are special. */
static char *asm_text(const statement *s, const char *line)
{
    g_autoptr(GString) escaped = g_string_new(NULL);
    for (; *line; line++)
        g_string_append_printf(escaped, "%s%c", strchr("%{}|", *line) ? "%" : "", *line);
    g_autoptr(GPtrArray) references = strings_new();
    EACH (operand, item, s->proposed->operands)
        strings_addf(references, "%%[pisa_o_%s]", item->name);
    return template_expand(s->proposed, escaped->str, references);
}

/* The text of a site record: see mca/sites.h. The compiler fills in the registers. */
static char *record_text(const statement *s)
{
    g_autoptr(GString) record = g_string_new(NULL);
    g_string_printf(record, "pisa1@%s@%s %s@", s->proposed->name, s->proposed->mnemonic,
                    s->proposed->syntax.text);
    EACH (operand, item, s->proposed->operands)
        if (item->role != ROLE_TEMP)
            g_string_append_printf(record, " %c%u:$%s", item->role == ROLE_INPUT ? 'i' : 'o',
                                   item->type->bits, item->name);
    return asm_text(s, record->str);
}

static void add_operand_lists(const code *out, const statement *s, GPtrArray *lines)
{
    g_autoptr(GPtrArray) outputs = strings_new();
    g_autoptr(GPtrArray) inputs = strings_new();
    for (unsigned i = 0; i < s->proposed->operands->len; i++) {
        const operand *item = operand_at(s, i);
        const char *name = item->name;
        if (item->type->kind == KIND_IMMEDIATE) {
            strings_addf(inputs, "[pisa_o_%s] \"i\"(pisa_%s)", name, name);
        } else if (item->role == ROLE_INPUT && taker(s, item) >= 0) {
            strings_addf(inputs, "[pisa_o_%s] \"[pisa_o_%s]\"(pisa_v_%s)", name,
                         operand_at(s, (unsigned)taker(s, item))->name, name);
        } else if (item->role == ROLE_INPUT) {
            strings_addf(inputs, "[pisa_o_%s] \"%s\"(pisa_v_%s)", name, constraint(out, item), name);
        } else if (declared(s, item)) {
            const operand *holder = s->tie[i] && s->tie[i]->constraint ? s->tie[i] : item;
            bool early = item->role == ROLE_TEMP || template_clobbers_early(s->proposed, s->text, item);
            EACH (operand, input, s->proposed->operands)
                if (item->constraint && input->role == ROLE_INPUT && input->constraint == item->constraint)
                    early = false;
            strings_addf(outputs, "[pisa_o_%s] \"%s%s%s\"(pisa_v_%s)", name, s->zeroed[i] ? "+" : "=",
                         early ? "&" : "", constraint(out, holder), name);
        }
    }
    g_autofree char *output_list = strings_join(outputs, ", "), *input_list = strings_join(inputs, ", ");
    strings_addf(lines, "    : %s", output_list);
    strings_addf(lines, "    : %s", input_list);
    strings_add(lines, "    : \"cc\");");
}

static void add_declarations(const statement *s, GPtrArray *lines)
{
    for (unsigned i = 0; i < s->proposed->operands->len; i++) {
        const operand *item = operand_at(s, i);
        const char *type = item->type->name, *name = item->name;
        if (item->type->kind == KIND_IMMEDIATE || !declared(s, item))
            continue;
        if (item->role == ROLE_INPUT)
            strings_addf(lines, "%s pisa_v_%s = (pisa_%s);", type, name, name);
        else
            strings_addf(lines, "%s pisa_v_%s%s;", type, name, s->zeroed[i] ? " = {0}" : "");
    }
}

static GPtrArray *body(const code *out, const statement *s, bool record)
{
    GPtrArray *lines = strings_new();
    add_declarations(s, lines);
    strings_add(lines, "PISA_ASM(");
    if (record) {
        g_autofree char *text = record_text(s);
        strings_addf(lines, "    PISA_SITE_BEGIN(\"%s\")", text);
    }
    g_autoptr(GPtrArray) statements = template_statements(s->text);
    EACH (char, line, statements) {
        g_autofree char *text = asm_text(s, line);
        strings_addf(lines, "    \"%s\\n\\t\"", text);
    }
    if (record)
        strings_add(lines, "    PISA_SITE_END");
    add_operand_lists(out, s, lines);
    EACH (operand, item, s->proposed->operands)
        if (operand_is_result(item))
            strings_addf(lines, "%spisa_v_result;", s->macro ? "" : "return ");
        else if (item->role == ROLE_OUTPUT)
            strings_addf(lines, "*(pisa_%s) = pisa_v_%s;", item->name, item->name);
    return lines;
}

void code_assembly(code *out, const instruction *proposed, const snippet *form, bool record)
{
    statement s = {.proposed = proposed, .text = form->text, .macro = code_has_immediate(proposed)};
    choose_ties(&s);
    g_autoptr(GPtrArray) lines = body(out, &s, record);
    if (s.macro) {
        g_autofree char *parameters = code_arguments(proposed, "pisa_", "");
        EMIT(out, "#undef %s\n", proposed->name);
        code_borrow(out, form->line);
        EMIT(out, "#define %s(%s) __extension__({ PISA_NESTED_BEGIN \\\n", proposed->name, parameters);
        code_range_checks(out, proposed);
        EACH (char, line, lines)
            EMIT(out, "    %s%s \\\n", g_str_has_prefix(line, "PISA_ASM") ? "PISA_NESTED_END " : "", line);
        EMIT(out, "})\n");
        code_resume(out);
        return;
    }
    code_signature(out, proposed, "asm", "pisa_");
    EACH (char, line, lines) {
        if (g_str_has_prefix(line, "PISA_ASM"))
            code_borrow(out, form->line);
        EMIT(out, "    %s\n", line);
    }
    code_resume(out);
    EMIT(out, "}\n");
    code_define(out, proposed, "asm");
}
