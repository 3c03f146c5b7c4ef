#include "proxies/checking/form_steps.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

typedef enum { AS_IT_IS, HIGH_REGISTERS, FOLDED } sampling;

/* NULL if that way changes nothing. */
static const char *sample(const instruction *proposed, const char *text, sampling way)
{
    g_autoptr(GPtrArray) values = template_sample_values(proposed, text);
    bool changed = way == AS_IT_IS;
    EACH (operand, item, proposed->operands) {
        const char *value = values->pdata[item->index], *other = NULL;
        if (value && way == FOLDED && item->folds)
            other = "(%rax)";
        else if (value && way == HIGH_REGISTERS && item->type->kind == KIND_VECTOR && !item->fixed)
            other = x86_register_name(x86_register_parse(value, NULL) + 16, item->type->bits);
        if (other)
            values->pdata[item->index] = (void *)other;
        changed |= other != NULL;
    }
    g_autofree char *assembly = template_expand(proposed, text, values);
    return changed ? text_keep(assembly) : NULL;
}

static void add_steps(GArray *steps, const description *extension, const instruction *proposed, form *code)
{
    g_autoptr(GPtrArray) lines = text_lines(code->text ? code->text : "");
    for (unsigned i = 0; i < lines->len; i++) {
        g_autoptr(GPtrArray) statements = template_statements(lines->pdata[i]);
        EACH (char, text, statements) {
            form_step added = {extension, proposed, code, code->line + (int)i, text_keep(text)};
            added.plain.text = sample(proposed, text, AS_IT_IS);
            added.folded.text = sample(proposed, text, FOLDED);
            if (x86_includes_avx512(extension->requires))
                added.high.text = sample(proposed, text, HIGH_REGISTERS);
            g_array_append_val(steps, added);
        }
    }
}

GArray *form_steps_find(const GArray *forms, const char *cc, GError **error)
{
    g_autoptr(GArray) steps = VALUES_NEW(form_step);
    EACH_VALUE (owned_form, each, forms)
        add_steps(steps, each->extension, each->proposed, each->code);
    g_autoptr(GArray) lines = VALUES_NEW(assembled_line);
    g_autoptr(GPtrArray) places = g_ptr_array_new();
    EACH_VALUE (form_step, step, steps) {
        assembled_line *ways[] = {&step->plain, &step->high, &step->folded};
        for (size_t i = 0; i < G_N_ELEMENTS(ways); i++)
            if (ways[i]->text) {
                g_array_append_val(lines, *ways[i]);
                g_ptr_array_add(places, ways[i]);
            }
    }
    if (!assemble_lines(lines, cc, error))
        return NULL;
    for (unsigned i = 0; i < lines->len; i++)
        *(assembled_line *)places->pdata[i] = g_array_index(lines, assembled_line, i);
    return g_steal_pointer(&steps);
}

static register_set register_of(const GPtrArray *values, const operand *item)
{
    const char *value = values->pdata[item->index];
    const int number = value ? x86_register_parse(value, NULL) : X86_NO_REGISTER;
    return number == X86_NO_REGISTER ? 0 : REGISTER(number);
}

operand_set form_step_operands(const form_step *step, register_set registers)
{
    g_autoptr(GPtrArray) values = template_sample_values(step->proposed, step->text);
    operand_set found = 0;
    EACH (operand, item, step->proposed->operands)
        found |= register_of(values, item) & registers ? OPERAND(item) : 0;
    return found;
}

register_set form_step_registers(const form_step *step)
{
    g_autoptr(GPtrArray) values = template_sample_values(step->proposed, step->text);
    register_set found = 0;
    EACH (operand, item, step->proposed->operands)
        found |= register_of(values, item);
    return found;
}
