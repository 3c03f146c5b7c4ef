#include "proxies/checking/sequences.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/values.h"
#include "proxies/checking/assemble.h"
#include "proxies/operand.h"
#include "proxies/template.h"

/* One sequence as it is followed. Operations are numbered by their statements, from 1. */
typedef struct {
    const description *extension;
    const instruction *proposed;
    sequence *sequence;
    GPtrArray *places; /* by operand */
    x86_values held;
    unsigned step_of[2 * LIMIT_SEQUENCE + 1];
    int line;
    GError **error;
} follower;

#define REFUSE(f, format, ...)                                                                               \
    FAIL((f)->error, STATUS_INPUT, "%s:%d: " format, (f)->extension->path, (f)->line, __VA_ARGS__)

static int register_of(const follower *f, const operand *item)
{
    const char *place = f->places->pdata[item->index];
    return place ? x86_register_parse(place, NULL) : X86_NO_REGISTER;
}

static const char *name_of(const follower *f, int number)
{
    EACH (operand, item, f->proposed->operands)
        if (register_of(f, item) == number)
            return text_intern("'%s'", item->name);
    return number >= X86_CARRY ? "the flags" : x86_register_name(number, 64);
}

static bool resolve(follower *f, x86_value value, const char *text, sequence_value *into)
{
    sequence_graph *graph = &f->sequence->graph;
    if (value.number == X86_IN_MEMORY)
        return REFUSE(
            f,
            "'%s' reads memory, and a sequence works on registers. Make that value an input: it also "
            "matches a load.",
            text);
    if (value.made_by > 0) {
        const unsigned step = f->step_of[value.made_by];
        if (step == LIMIT_SEQUENCE)
            return REFUSE(f, "'%s' reads more of a copy than was copied. Copy it at that width.", text);
        *into = (sequence_value){false, step, x86_result_index(&graph->steps[step].operation, value.number)};
        return true;
    }
    EACH (operand, item, f->proposed->operands)
        if (operand_is_source(item) && register_of(f, item) == value.number) {
            *into = (sequence_value){true, item->index};
            return true;
        }
    return REFUSE(
        f,
        "'%s' reads %s, which is no input, and which no line before it writes. Write it first, make it "
        "an input, or name the input that starts there under 'tied'.",
        text, name_of(f, value.number));
}

/* What follows the $ of an immediate that is no plain number. */
static const char *immediate_in(const instruction *proposed, const char *text)
{
    g_auto(GStrv) found = pattern_groups("\\$(\\([^,]*\\))", text);
    if (found)
        return text_keep(found[1]);
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE && template_mentions(text, item))
            return text_keep(item->name);
    return NULL;
}

static bool follow(follower *f, const char *text, const x86_operation *op, unsigned number)
{
    sequence_graph *graph = &f->sequence->graph;
    f->step_of[number] = op->copies ? LIMIT_SEQUENCE : graph->count;
    if (!op->name)
        return REFUSE(
            f,
            "'%s' cannot be searched for. Use instructions that compute whole registers from others, "
            "without memory or a constant result.",
            text);
    if (!op->copies && graph->count == LIMIT_SEQUENCE)
        return REFUSE(f, "the sequence is longer than the limit of %d instructions. Split it.",
                      LIMIT_SEQUENCE);
    sequence_step step = {*op, .immediate = immediate_in(f->proposed, text), text_keep(text)};
    for (unsigned i = 0; i < op->source_count; i++) {
        if (!resolve(f, x86_values_read(&f->held, op->sources[i], number), text, &step.sources[i]))
            return false;
        unsigned *bits =
            step.sources[i].is_input && !op->copies ? &graph->input_bits[step.sources[i].index] : NULL;
        if (bits)
            *bits = MAX(*bits, op->sources[i].bits);
    }
    if (!op->copies)
        graph->steps[graph->count++] = step;
    x86_values_step(&f->held, op, number);
    return true;
}

static bool is_needed(const follower *f, unsigned step)
{
    const sequence_graph *graph = &f->sequence->graph;
    EACH (operand, item, f->proposed->operands)
        if (item->role == ROLE_OUTPUT && graph->outputs[item->index].index == step)
            return true;
    for (const sequence_step *later = graph->steps + step; later < graph->steps + graph->count; later++)
        for (unsigned i = 0; i < later->operation.source_count; i++)
            if (!later->sources[i].is_input && later->sources[i].index == step)
                return true;
    return false;
}

static bool finish_operand(follower *f, const operand *item, uint64_t *combinations)
{
    sequence_graph *graph = &f->sequence->graph;
    if (item->type->kind == KIND_IMMEDIATE) {
        bool stands_alone = false;
        for (unsigned i = 0; i < graph->count; i++)
            stands_alone |= g_strcmp0(graph->steps[i].immediate, item->name) == 0;
        *combinations *= stands_alone ? 1 : (uint64_t)(item->high - item->low + 1);
        if (*combinations > LIMIT_SOLVED_IMMEDIATES)
            return REFUSE(f,
                          "to find '%s' would take more than the limit of %d tries. Use it alone in some "
                          "instruction, or narrow its 'range'.",
                          item->name, LIMIT_SOLVED_IMMEDIATES);
    }
    if (item->role == ROLE_INPUT && !(f->sequence->code.uses & OPERAND(item)))
        return REFUSE(f, "the sequence does not use the input '%s'. Use it, or take it out of the prototype.",
                      item->name);
    if (item->role != ROLE_OUTPUT)
        return true;
    const int number = register_of(f, item);
    const x86_value value =
        number < 0 ? (x86_value){0} : x86_values_read(&f->held, (x86_place){number, item->type->bits}, 0);
    if (value.made_by == 0 || f->step_of[value.made_by] == LIMIT_SEQUENCE)
        return REFUSE(f,
                      "the sequence does not compute the output '%s'. End it with an instruction that does.",
                      item->name);
    return resolve(f, value, item->name, &graph->outputs[item->index]);
}

static bool finish(follower *f)
{
    const sequence_graph *graph = &f->sequence->graph;
    uint64_t combinations = 1;
    f->line = f->sequence->code.line;
    EACH (operand, item, f->proposed->operands)
        if (!finish_operand(f, item, &combinations))
            return false;
    for (unsigned i = 0; i < graph->count; i++)
        if (!is_needed(f, i))
            return REFUSE(f, "no output needs '%s'. Leave it out.", graph->steps[i].text);
    return true;
}

/* `next` is the first of its assembled lines, and is moved past them. */
static bool decode(follower *f, const assembled_line **next)
{
    g_autoptr(GPtrArray) lines = text_lines(f->sequence->code.text);
    unsigned number = 0;
    f->sequence->graph = (sequence_graph){0};
    x86_values_start(&f->held);
    for (unsigned i = 0; i < lines->len; i++) {
        g_autoptr(GPtrArray) statements = template_statements(lines->pdata[i]);
        f->line = f->sequence->code.line + (int)i;
        EACH (char, text, statements) {
            if (++number > 2 * LIMIT_SEQUENCE)
                return REFUSE(f, "the sequence is longer than the limit of %d instructions. Split it.",
                              LIMIT_SEQUENCE);
            if (!follow(f, text, &(*next)++->operation, number))
                return false;
        }
    }
    return finish(f);
}

static bool has_room(const follower *f)
{
    unsigned taken[OPERAND_KINDS] = {0};
    EACH (operand, item, f->proposed->operands) {
        const operand_kind kind = item->type->kind;
        if (item->memory != MEMORY_NONE)
            return REFUSE(f,
                          "'%s' is a pointer, and a sequence works on registers. Make its value the input.",
                          item->name);
        const bool has_own =
            kind != KIND_IMMEDIATE && !item->fixed && !item->tied && f->places->pdata[item->index];
        if (has_own && ++taken[kind] > x86_plain_registers(kind))
            return REFUSE(f,
                          "the sequence has more than the limit of %u registers like '%s'. Use a temp again.",
                          x86_plain_registers(kind), item->name);
    }
    return true;
}

static void follower_clear(void *data)
{
    g_ptr_array_unref(((follower *)data)->places);
}

bool sequences_decode(const GPtrArray *extensions, const char *cc, GError **error)
{
    g_autoptr(GArray) followers = VALUES_NEW(follower);
    g_autoptr(GArray) lines = VALUES_NEW(assembled_line);
    g_array_set_clear_func(followers, follower_clear);
    EACH (description, extension, extensions)
        EACH (instruction, proposed, extension->instructions)
            EACH (sequence, each, proposed->replaces) {
                const follower f = {extension,
                                    proposed,
                                    each,
                                    template_sample_values(proposed, each->code.text),
                                    .line = each->code.line,
                                    error};
                g_array_append_val(followers, f);
                g_autofree char *text = template_expand(proposed, each->code.text, f.places);
                g_autoptr(GPtrArray) statements = template_statements(text);
                EACH (char, statement, statements)
                    g_array_append_val(lines, ((assembled_line){text_keep(statement)}));
            }
    if (!assemble_lines(lines, cc, error))
        return false;
    const assembled_line *next = (const void *)lines->data;
    EACH_VALUE (follower, f, followers)
        if (!has_room(f) || !decode(f, &next))
            return false;
    return true;
}
