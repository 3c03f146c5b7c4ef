/* A form as one asm statement that declares the proposed instruction's true inputs and outputs. The
 * compiler can then neither fold it away nor allocate registers more freely than for the real thing. */
#include "proxies/header/code.h"
#include "base/binary/sites.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

typedef struct {
    const instruction *proposed;
    const form *form;
    bool macro;                         /* an immediate stays a constant at -O0 only in a macro */
    const operand *tie[LIMIT_OPERANDS]; /* for each output, the input in its register */
    bool zeroed[LIMIT_OPERANDS];
} statement;

static const operand *operand_at(const statement *s, unsigned index)
{
    return s->proposed->operands->pdata[index];
}

static bool uses(const statement *s, const operand *item)
{
    return s->form->uses & OPERAND(item);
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
 * as zero. So does one whose old contents it reads. */
static void choose_ties(statement *s)
{
    const unsigned count = s->proposed->operands->len;
    for (unsigned i = 0; i < count; i++)
        s->tie[i] = operand_at(s, i)->tied;
    for (unsigned i = 0; i < count; i++) {
        const operand *output = operand_at(s, i);
        s->zeroed[i] = !output->tied && (s->form->reads_stale & OPERAND(output));
        if (output->role != ROLE_OUTPUT || output->tied || uses(s, output))
            continue;
        EACH (operand, input, s->proposed->operands)
            if (input->role == ROLE_INPUT && input->type == output->type && !input->fixed && !input->folds &&
                !input->memory && taker(s, input) < 0 && (!s->tie[i] || !uses(s, input)))
                s->tie[i] = input;
        s->zeroed[i] = !s->tie[i];
    }
}

static const char *constraint(const code *out, const statement *s, const operand *item)
{
    if (item->fixed)
        return item->fixed->constraint;
    return x86_constraint(item->type->kind,
                          x86_includes_avx512(out->extension->requires) && !s->form->low_registers);
}

static bool declared(const statement *s, const operand *item)
{
    return item->role != ROLE_TEMP || uses(s, item) || template_mentions(s->form->text, item);
}

/* A line of a template in the syntax of an asm statement. */
static char *asm_text(const statement *s, const char *line)
{
    g_autofree char *escaped = template_for_asm(line);
    g_autoptr(GPtrArray) references = strings_new();
    EACH (operand, item, s->proposed->operands)
        strings_addf(references, "%%[pisa_o_%s]", item->name);
    return template_expand(s->proposed, escaped, references);
}

/* The text of a site record. The compiler fills in the registers. */
static char *record_text(const statement *s)
{
    const instruction *proposed = s->proposed;
    g_autoptr(GArray) operands = VALUES_NEW(site_operand);
    g_autoptr(GString) temps = g_string_new(NULL);
    EACH (operand, item, proposed->operands) {
        const site_operand described = {item->role == ROLE_OUTPUT, item->type->bits,
                                        text_intern("$%s", item->name), item->memory};
        if (item->role != ROLE_TEMP)
            g_array_append_val(operands, described);
        else if ((s->form == &proposed->shell || s->form == &proposed->lean_shell) && declared(s, item))
            g_string_append_printf(temps, " t%u:$%s", item->index, item->name);
    }
    g_autofree char *listing = g_strconcat(proposed->mnemonic, " ", proposed->syntax.text, NULL);
    g_autofree char *record = site_format(proposed->name, listing, operands);
    return asm_text(s, g_string_prepend(temps, record)->str);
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
        } else if (s->form->overwrites & OPERAND(item)) {
            strings_addf(outputs, "[pisa_o_%s] \"+&%s\"(pisa_v_%s)", name, constraint(out, s, item), name);
        } else if (item->role == ROLE_INPUT) {
            strings_addf(inputs, "[pisa_o_%s] \"%s\"%s(pisa_v_%s)", name, constraint(out, s, item),
                         item->folds && uses(s, item) && !s->form->cannot_fold ? " PISA_OR_MEMORY" : "",
                         name);
        } else if (declared(s, item)) {
            const operand *holder = s->tie[i] && s->tie[i]->fixed ? s->tie[i] : item;
            bool early = item->role == ROLE_TEMP || (s->form->writes_early & OPERAND(item));
            EACH (operand, input, s->proposed->operands)
                if (item->fixed && input->role == ROLE_INPUT && input->fixed == item->fixed)
                    early = false;
            strings_addf(outputs, "[pisa_o_%s] \"%s%s%s\"(pisa_v_%s)", name, s->zeroed[i] ? "+" : "=",
                         early ? "&" : "", constraint(out, s, holder), name);
        }
    }
    EACH (operand, item, s->proposed->operands)
        if (item->memory == MEMORY_READ)
            strings_addf(inputs, "\"m\"(PISA_BYTES_AT(const, pisa_v_%s))", item->name);
        else if (item->memory == MEMORY_WRITE)
            strings_addf(outputs, "\"+m\"(PISA_BYTES_AT(, pisa_v_%s))", item->name);
    g_autofree char *clobbers = x86_clobber_list(s->form->clobbers);
    strings_addf(lines, "    : %s", strings_join(outputs, ", "));
    strings_addf(lines, "    : %s", strings_join(inputs, ", "));
    strings_addf(lines, "    : %s);", clobbers);
}

/* An input that shares an output's register needs its type too. */
static const char *asm_type(const statement *s, const operand *item)
{
    if (item->pointer)
        return item->pointer;
    return x86_type_for_asm(taker(s, item) >= 0 ? operand_at(s, (unsigned)taker(s, item))->type : item->type);
}

/* To that type, where the asm statement has the operand in another than its own. */
static const char *cast(const statement *s, const operand *item, const char *type)
{
    return g_str_equal(asm_type(s, item), operand_c_type(item)) ? "" : text_intern("(%s)", type);
}

static void add_declarations(const statement *s, GPtrArray *lines)
{
    for (unsigned i = 0; i < s->proposed->operands->len; i++) {
        const operand *item = operand_at(s, i);
        const char *name = item->name, *type = asm_type(s, item);
        if (item->type->kind == KIND_IMMEDIATE || !declared(s, item))
            continue;
        if (item->role == ROLE_INPUT)
            strings_addf(lines, "%s pisa_v_%s = %s(pisa_%s);", type, name, cast(s, item, type), name);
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
    g_autoptr(GPtrArray) statements = template_statements(s->form->text);
    EACH (char, line, statements) {
        g_autofree char *text = asm_text(s, line);
        strings_addf(lines, "    \"%s\\n\\t\"", text);
    }
    if (record)
        strings_add(lines, "    PISA_SITE_END");
    add_operand_lists(out, s, lines);
    EACH (operand, item, s->proposed->operands)
        if (operand_is_result(item))
            strings_addf(lines, "%s%spisa_v_result;", s->macro ? "" : "return ",
                         cast(s, item, item->type->name));
        else if (item->role == ROLE_OUTPUT)
            strings_addf(lines, "*(pisa_%s) = %spisa_v_%s;", item->name, cast(s, item, item->type->name),
                         item->name);
    return lines;
}

/* As a macro if it has immediates, and otherwise as a function. */
static void define(code *out, const instruction *proposed, const form *chosen, bool record, const char *kind)
{
    statement s = {.proposed = proposed, .form = chosen, .macro = code_has_immediate(proposed)};
    choose_ties(&s);
    g_autoptr(GPtrArray) lines = body(out, &s, record);
    if (s.macro) {
        code_borrow(out, chosen->line);
        EMIT(out, "#define pisa_%s_%s(%s) __extension__({ PISA_NESTED_BEGIN \\\n", kind, proposed->name,
             code_arguments(proposed, "pisa_", ""));
        EACH (char, line, lines)
            EMIT(out, "    %s%s \\\n", g_str_has_prefix(line, "PISA_ASM") ? "PISA_NESTED_END " : "", line);
        EMIT(out, "})\n");
        code_resume(out);
        return;
    }
    code_signature(out, proposed, kind, "pisa_");
    EACH (char, line, lines) {
        if (g_str_has_prefix(line, "PISA_ASM"))
            code_borrow(out, chosen->line);
        EMIT(out, "    %s\n", line);
    }
    code_resume(out);
    EMIT(out, "}\n");
}

void code_assembly(code *out, const instruction *proposed, const form *chosen, bool record)
{
    define(out, proposed, chosen, record, "asm");
    code_define(out, proposed, "asm");
}

void code_sequences(code *out, const instruction *proposed)
{
    for (unsigned i = 0; i < proposed->replaces->len; i++)
        define(out, proposed, &((const sequence *)proposed->replaces->pdata[i])->code, false,
               text_intern(SEQUENCE_KIND, i));
}
