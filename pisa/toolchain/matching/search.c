#include "pisa/toolchain/matching/search.h"
#include "base/support/text.h"
#include "proxies/arithmetic.h"
#include "proxies/operand.h"

bool operations_agree(const x86_operation *a, const x86_operation *b)
{
    return a->name && a->name == b->name && x86_operation_bits(a) == x86_operation_bits(b) &&
           a->source_count == b->source_count && a->result_count == b->result_count &&
           a->has_immediate == b->has_immediate && a->sources[0].bits == b->sources[0].bits;
}

/* ---- Immediates ---- */

static unsigned rotated_bits(const x86_operation *op)
{
    return g_str_has_suffix(op->name, "rord") ? 32 : MIN(64, x86_operation_bits(op));
}

/* As the step would have to be written to do what the code does. */
static int64_t immediate_for(const search *s, const binding *b, unsigned step)
{
    const x86_operation *found = &window_node(s->window, b->nodes[step])->op;
    const bool turned = found->leftwards != s->graph->steps[step].operation.leftwards;
    if (found->results[0].number >= X86_FIRST_VECTOR && !turned)
        return found->immediate & UINT8_MAX;
    return turned ? rotated_bits(found) - found->immediate : found->immediate;
}

typedef struct {
    const instruction *proposed;
    const binding *binding;
} named_values;

static const char *value_named(const char *name, const void *context)
{
    const named_values *all = context;
    static char digits[24];
    g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT,
               all->binding->immediates[operand_find(all->proposed, name, NULL)->index]);
    return digits;
}

static bool immediates_hold(const search *s, const binding *b)
{
    for (unsigned i = 0; i < s->graph->count; i++) {
        const sequence_step *step = &s->graph->steps[i];
        const unsigned bits =
            step->operation.results[0].number >= X86_FIRST_VECTOR ? 8 : x86_operation_bits(&step->operation);
        const int64_t wanted =
            step->immediate
                ? arithmetic_term(step->immediate, value_named, &(named_values){s->proposed, b}).number
                : step->operation.immediate;
        if (step->operation.has_immediate && (uint64_t)(wanted ^ immediate_for(s, b, i)) << (64 - bits))
            return false;
    }
    return true;
}

/* One that stands alone in some step is read off. For any other, each value is tried. */
static bool solve(const search *s, binding *b, unsigned index)
{
    if (index == s->proposed->operands->len)
        return immediates_hold(s, b);
    const operand *item = s->proposed->operands->pdata[index];
    if (item->type->kind != KIND_IMMEDIATE)
        return solve(s, b, index + 1);
    int64_t low = item->low, high = item->high;
    for (unsigned i = 0; i < s->graph->count; i++)
        if (g_strcmp0(s->graph->steps[i].immediate, item->name) == 0) {
            low = MAX(low, immediate_for(s, b, i));
            high = MIN(high, immediate_for(s, b, i));
        }
    for (b->immediates[index] = low; b->immediates[index] <= high; b->immediates[index]++)
        if (solve(s, b, index + 1))
            return true;
    return false;
}

/* ---- The flow ---- */

static bool is_taken(const search *s, const binding *b, unsigned node)
{
    for (unsigned i = 0; i < s->graph->count; i++)
        if (b->nodes[i] == node)
            return true;
    return false;
}

static bool unify(const search *s, binding *b, sequence_value wanted, x86_value found)
{
    if (wanted.is_input) {
        const operand_set bit = (operand_set)1 << wanted.index;
        const bool fits = !(b->bound & bit) || x86_same_value(b->inputs[wanted.index], found);
        b->bound |= bit;
        b->inputs[wanted.index] = found;
        return fits;
    }
    unsigned *node = &b->nodes[wanted.index];
    if (found.made_by == 0 || (*node ? *node != found.made_by : is_taken(s, b, found.made_by)))
        return false;
    const x86_operation *maker = &window_node(s->window, *node = found.made_by)->op;
    return operations_agree(&s->graph->steps[wanted.index].operation, maker) &&
           x86_result_index(maker, found.number) == wanted.result;
}

static bool place_steps(search *s, const binding *b, unsigned left);

static void note_progress(search *s, unsigned steps, const char *lacking)
{
    if (steps > s->steps) {
        s->steps = steps;
        s->lacking = lacking;
    }
}

/* The step has its node. This follows its sources, in each order that they can have. */
static bool follow_sources(search *s, const binding *b, unsigned index)
{
    const sequence_step *step = &s->graph->steps[index];
    for (unsigned swaps = 0; swaps <= step->operation.commutes; swaps++) {
        binding next = *b;
        unsigned i = 0;
        while (i < step->operation.source_count &&
               unify(s, &next, step->sources[i], s->window->sources[b->nodes[index]][i < 2 ? i ^ swaps : i]))
            i++;
        if (i == step->operation.source_count && place_steps(s, &next, index))
            return true;
        if (i < step->operation.source_count) {
            unsigned found = 0;
            for (unsigned k = 0; k < s->graph->count; k++)
                found += next.nodes[k] && (step->sources[i].is_input || k != step->sources[i].index);
            note_progress(s, step->sources[i].is_input ? found - 1 : found,
                          step->sources[i].is_input ? step->text
                                                    : s->graph->steps[step->sources[i].index].text);
        }
    }
    return false;
}

/* From the last step back. Only one that gives another output is not yet known from those after it. */
static bool place_steps(search *s, const binding *b, unsigned left)
{
    if (++s->tries > LIMIT_MATCH_TRIES)
        return false;
    binding next = *b;
    if (left == 0) {
        const bool solved = solve(s, &next, 0);
        s->has_other_immediates |= !solved;
        return solved && s->take(&next, s->context);
    }
    if (b->nodes[left - 1])
        return follow_sources(s, b, left - 1);
    for (unsigned node = s->window->count; node > 0; node--) {
        next.nodes[left - 1] = node;
        if (!is_taken(s, b, node) &&
            operations_agree(&s->graph->steps[left - 1].operation, &window_node(s->window, node)->op) &&
            follow_sources(s, &next, left - 1))
            return true;
    }
    return false;
}

bool search_run(search *s)
{
    const x86_operation *last = &window_node(s->window, s->window->count)->op;
    EACH (operand, item, s->proposed->operands) {
        const unsigned step = s->graph->outputs[item->index].index;
        if (item->role != ROLE_OUTPUT || !operations_agree(&s->graph->steps[step].operation, last))
            continue;
        binding start = {0};
        start.nodes[step] = s->window->count;
        if (place_steps(s, &start, s->graph->count))
            return true;
    }
    return false;
}
