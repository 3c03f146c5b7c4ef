#include "proxies/checking/judge.h"
#include "proxies/operand.h"
#include "base/x86/host/target.h"

static bool at_line(const description *extension, int line, GError **error)
{
    g_prefix_error(error, "%s:%d: ", extension->path, line);
    return false;
}

static bool assembles(const form_step *step, GError **error)
{
    if (step->plain.problem)
        return FAIL(
            error, STATUS_INPUT,
            "'%s' does not assemble: %s. Use an existing instruction, in AT&T order, that takes registers of "
            "these widths; $name.xmm or $name.32 names another width.",
            step->plain.text, step->plain.problem);
    EACH (sequence, each, step->proposed->replaces)
        if (step->owner == &each->code) /* it is today's code, which may need a load */
            return true;
    return !step->folded.problem || FAIL(error, STATUS_INPUT,
                                         "'%s' does not assemble: %s. Put the operand that 'fold' names "
                                         "where the instruction takes memory.",
                                         step->folded.text, step->folded.problem);
}

static bool writes_memory(const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->memory == MEMORY_WRITE)
            return true;
    return false;
}

static bool uses_memory_rightly(const form_step *step, const x86_access *access, GError **error)
{
    const operand_set bases =
        access->base == X86_NO_REGISTER ? 0 : form_step_operands(step, REGISTER(access->base));
    EACH (operand, item, step->proposed->operands) {
        if (!(bases & OPERAND(item)))
            continue;
        if (item->role == ROLE_OUTPUT && !operand_is_result(item) &&
            (step->owner->reads_stale & OPERAND(item)))
            return operand_refuse_as_memory(item->name, error);
        if (access->stores && item->memory == MEMORY_READ)
            return FAIL(error, STATUS_INPUT,
                        "'%s' stores through '%s', which is only read. Drop its 'const' and add 'memory: "
                        "{%s: write}'.",
                        step->text, item->name, item->name);
    }
    const bool on_stack = access->base == X86_RSP;
    return !access->stores || on_stack || writes_memory(step->proposed) ||
           FAIL(error, STATUS_INPUT, "'%s' stores, but %s writes no memory. Name its pointer under 'memory'.",
                step->text, step->proposed->name);
}

static bool judge_step(const form_step *step, bool must_assemble, GError **error)
{
    const x86_instruction *facts = &step->plain.facts;
    if (must_assemble && !assembles(step, error))
        return false;
    if (facts->flow != FLOW_ON || facts->system || (facts->writes & REGISTER(X86_RSP)))
        return FAIL(error, STATUS_INPUT, "'%s' leaves the code or moves its stack. Use a plain instruction.",
                    step->text);
    for (unsigned i = 0; i < facts->accesses; i++)
        if (!uses_memory_rightly(step, &facts->access[i], error))
            return false;
    return true;
}

static bool clash(const operand *a, const operand *b)
{
    const bool overlap = a->role == b->role || a->role == ROLE_TEMP || b->role == ROLE_TEMP;
    return a != b && a->fixed && a->fixed == b->fixed && overlap;
}

static bool fits_the_registers(const description *extension, const instruction *proposed, GError **error)
{
    unsigned inputs[OPERAND_KINDS] = {0}, outputs[OPERAND_KINDS] = {0};
    EACH (operand, item, proposed->operands) {
        const operand_kind kind = item->type->kind;
        if (item->spare)
            continue;
        inputs[kind] += item->role != ROLE_OUTPUT;
        outputs[kind] += item->role != ROLE_INPUT;
        const unsigned most = x86_allocatable(kind, x86_includes_avx512(extension->requires));
        if (MAX(inputs[kind], outputs[kind]) > most)
            return FAIL(error, STATUS_INPUT,
                        "%s needs more than the %u registers of the kind of '%s'. Split it.", proposed->name,
                        most, item->name);
        if (item->folds && item->fixed)
            return FAIL(error, STATUS_INPUT, "'%s' is both folded and in a fixed register. Drop one.",
                        item->name);
        if (item->fixed && item->tied && item->tied->fixed && item->tied->fixed != item->fixed)
            return FAIL(error, STATUS_INPUT,
                        "'%s' and '%s' are tied, but fixed in two registers. Give them one.", item->name,
                        item->tied->name);
        EACH (operand, other, proposed->operands)
            if (clash(item, other))
                return FAIL(error, STATUS_INPUT,
                            "'%s' and '%s' are fixed in one register. Give each its own.", item->name,
                            other->name);
    }
    return true;
}

bool judge_descriptions(const GPtrArray *extensions, const GArray *steps, bool must_assemble, GError **error)
{
    EACH (description, extension, extensions)
        EACH (instruction, proposed, extension->instructions)
            if (!fits_the_registers(extension, proposed, error))
                return at_line(extension, proposed->line, error);
    EACH_VALUE (form_step, step, steps)
        if (!judge_step(step, must_assemble, error))
            return at_line(step->extension, step->line, error);
    return true;
}
