#include "proxies/checking/effects.h"
#include "proxies/checking/judge.h"
#include "proxies/checking/sequences.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"

/* What one step does to the operands. */
typedef struct {
    operand_set reads, writes;
} touch;

/* An instruction that the decoder does not know is taken to read the inputs that it names, and write the
 * rest. */
static touch touch_of(const form_step *step)
{
    const x86_instruction *facts = &step->plain.facts;
    const operand_set named = form_step_operands(step, ~(register_set)0);
    touch t = {form_step_operands(step, facts->reads | facts->addressing),
               form_step_operands(step, facts->writes)};
    EACH (operand, item, step->proposed->operands) {
        if (item->type->kind == KIND_IMMEDIATE && template_mentions(step->text, item))
            t.reads |= OPERAND(item);
        if (!facts->known)
            *(item->role == ROLE_INPUT ? &t.reads : &t.writes) |= named & OPERAND(item);
    }
    return t;
}

/* The address of a folded load is in general registers. */
static bool may_overlap(const operand *output, const operand *input)
{
    return output->type->kind == input->type->kind || (input->folds && output->type->kind == KIND_SCALAR);
}

/* Adds the step to the effects of its form. `written` has what the steps before it wrote. */
static void take_operands(const form_step *s, touch t, operand_set written)
{
    form *code = s->owner;
    EACH (operand, item, s->proposed->operands) {
        const bool reads_old_value = t.reads & ~written & OPERAND(item);
        const bool touched = (t.reads | t.writes) & OPERAND(item);
        if ((item->role == ROLE_INPUT && reads_old_value) || (item->role == ROLE_TEMP && touched) ||
            (item->role == ROLE_OUTPUT && (t.writes & OPERAND(item))))
            code->uses |= OPERAND(item);
        if (item->role != ROLE_INPUT && reads_old_value && !item->tied && !item->fixed)
            code->reads_stale |= OPERAND(item);
        const bool written_now = t.writes & OPERAND(item);
        if (item->role == ROLE_INPUT && written_now && operand_holder(s->proposed, item) == item)
            code->overwrites |= OPERAND(item);
        if (item->role == ROLE_OUTPUT && written_now &&
            s->plain.facts.gathers) /* which may not be its index */
            code->writes_early |= OPERAND(item);
        if (item->role != ROLE_INPUT || !reads_old_value)
            continue;
        EACH (operand, output, s->proposed->operands)
            if (output->role == ROLE_OUTPUT && (written & OPERAND(output)) && may_overlap(output, item) &&
                operand_holder(s->proposed, item) != output)
                code->writes_early |= OPERAND(output);
    }
}

/* An integer that a form uses as an address is a pointer in all but its type. */
static void take_addresses(const form_step *step, operand_set written)
{
    const x86_instruction *facts = &step->plain.facts;
    for (const x86_access *access = facts->access; access < facts->access + facts->accesses; access++) {
        const operand_set bases =
            access->base == X86_NO_REGISTER ? 0 : form_step_operands(step, REGISTER(access->base));
        EACH (operand, item, step->proposed->operands)
            if ((bases & ~written & OPERAND(item)) && item->role == ROLE_INPUT && !item->pointer &&
                item->type->bits == 64)
                item->memory = MAX(item->memory, access->stores ? MEMORY_WRITE : MEMORY_READ);
    }
}

/* `elsewhere` has the inputs that have reached each register that holds no operand, flags included. */
static void follow_inputs(const form_step *step, touch t, operand_set *elsewhere)
{
    const x86_instruction *facts = &step->plain.facts;
    const register_set others = ~form_step_registers(step);
    operand_set *reached = step->owner->waits_for, sources = 0;
    EACH (operand, item, step->proposed->operands)
        sources |= t.reads & OPERAND(item) ? reached[item->index] : 0;
    for (int number = 0; number < X86_REGISTERS; number++)
        sources |= (facts->reads | facts->addressing) & others & REGISTER(number) ? elsewhere[number] : 0;
    EACH (operand, item, step->proposed->operands)
        if (t.writes & OPERAND(item))
            reached[item->index] = sources;
    for (int number = 0; number < X86_REGISTERS; number++)
        if (facts->writes & others & REGISTER(number))
            elsewhere[number] = sources;
}

static void start_form(const form_step *first)
{
    form *code = first->owner;
    *code = (form){code->text, code->line};
    EACH (operand, item, first->proposed->operands)
        if (operand_is_source(item))
            code->waits_for[item->index] = OPERAND(item);
}

static void take_steps(const GArray *steps)
{
    operand_set written = 0, elsewhere[X86_REGISTERS] = {0};
    for (unsigned i = 0; i < steps->len; i++) {
        const form_step *step = &g_array_index(steps, form_step, i);
        form *code = step->owner;
        if (i == 0 || step[-1].owner != code) {
            start_form(step);
            written = 0;
            memset(elsewhere, 0, sizeof elsewhere);
        }
        const touch t = touch_of(step);
        take_operands(step, t, written);
        take_addresses(step, written);
        follow_inputs(step, t, elsewhere);
        written |= t.writes;
        code->cannot_fold |= step->folded.problem != NULL;
        code->clobbers |= step->plain.facts.writes & ~form_step_registers(step) & (REGISTER(X86_CARRY) - 1);
        code->low_registers |= step->high.problem && !step->plain.problem;
        if (step->plain.facts.legacy && (step->plain.facts.writes & X86_VECTORS))
            code->legacy_sse = step->text;
        if (!step->plain.facts.known)
            code->not_decoded = step->text;
    }
}

bool effects_decode(const GPtrArray *extensions, const char *cc, bool must_assemble, GError **error)
{
    g_autoptr(GArray) forms = VALUES_NEW(owned_form);
    EACH (description, extension, extensions)
        EACH (instruction, proposed, extension->instructions) {
            const owned_form three[] = {{extension, proposed, &proposed->proxy},
                                        {extension, proposed, &proposed->cautious},
                                        {extension, proposed, &proposed->real}};
            g_array_append_vals(forms, three, G_N_ELEMENTS(three));
            EACH (sequence, each, proposed->replaces)
                g_array_append_val(forms, ((owned_form){extension, proposed, &each->code}));
        }
    g_autoptr(GArray) steps = form_steps_find(forms, cc, error);
    if (!steps)
        return false;
    take_steps(steps);
    return judge_descriptions(extensions, steps, must_assemble, error) &&
           sequences_decode(extensions, cc, error);
}

bool effects_decode_built(const GArray *forms, const char *cc, GError **error)
{
    g_autoptr(GArray) steps = form_steps_find(forms, cc, error);
    if (!steps)
        return false;
    take_steps(steps);
    EACH_VALUE (form_step, step, steps)
        if (step->plain.problem)
            return FAIL(error, STATUS_HOST,
                        "%s:%d: the stand-in for %s needs '%s', which does not assemble: %s. Use a newer "
                        "compiler and binutils.",
                        step->extension->path, step->proposed->line, step->proposed->mnemonic,
                        step->plain.text, step->plain.problem);
    return true;
}

const char *effects_dropped(const instruction *proposed, const form *code)
{
    g_autoptr(GPtrArray) names = strings_new();
    EACH (operand, item, proposed->operands)
        if (item->role != ROLE_TEMP && item->type->kind != KIND_IMMEDIATE && !(code->uses & OPERAND(item)))
            strings_add(names, item->name);
    return names->len ? strings_join(names, ", ") : NULL;
}
