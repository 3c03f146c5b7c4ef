#include "pisa/toolchain/matching/fitting.h"
#include "base/support/text.h"
#include "proxies/operand.h"

/* The number of a value that a stand-in leaves in the flags. */
enum { BY_THE_SITE = LIMIT_MATCH_WINDOW + 1, MOST_COPIES = 4 };

typedef struct {
    const search *search;
    const binding *found;
    const unit *unit;
    fitting *fit;
    near_miss *why;
    x86_values before, after; /* in the code as it is, and as it would be */
} attempt;

static uint64_t bit_of(unsigned number)
{
    return (uint64_t)1 << (number - 1);
}

static const code_node *node_at(const attempt *a, unsigned number)
{
    return window_node(a->search->window, number);
}

static bool miss(attempt *a, miss_kind kind, const char *reason)
{
    if (!a->why->reason) { /* the first attempt is the plainest */
        a->why->kind = kind;
        a->why->reason = reason;
    }
    return false;
}

static const char *quoted(const attempt *a, unsigned number)
{
    g_autoptr(GPtrArray) words =
        strings_split(unit_statement(a->unit, node_at(a, number)->piece->last)->text, " \t");
    return text_intern("'%s'", strings_join(words, " "));
}

static bool keeps(attempt *a, register_set needed)
{
    for (needed &= REGISTER(X86_REGISTERS) - 1; needed; needed &= needed - 1) {
        const int number = __builtin_ctzll(needed);
        const x86_value was = a->before.in[number].written;
        if (x86_same_value(was, a->after.in[number].written))
            continue;
        const bool is_gone = was.made_by > 0 && (a->fit->gone & bit_of(was.made_by));
        if (a->why->reason)
            return false;
        if (number >= X86_CARRY)
            return miss(a, MISS_FLAGS,
                        is_gone ? text_intern("later code needs the flags of %s", quoted(a, was.made_by))
                                : "flags must last across it, and a stand-in changes them");
        return is_gone ? miss(a, MISS_TEMPORARY,
                              text_intern("later code needs the result of %s", quoted(a, was.made_by)))
                       : miss(a, MISS_INPUTS, "its result's register is in use until it ends");
    }
    return true;
}

/* ---- The site's operands ---- */

static int output_register(const attempt *a, const operand *output)
{
    const sequence_value made = a->search->graph->outputs[output->index];
    return node_at(a, a->found->nodes[made.index])->op.results[made.result].number;
}

/* Between the two, nothing may store, or change what the address is made from. */
static bool can_load(const attempt *a, unsigned load)
{
    const unsigned at = a->fit->at;
    const register_set addressing = node_at(a, load)->op.addressing;
    for (unsigned number = MIN(load, at); number < MAX(load, at); number++) {
        const x86_operation *op = &node_at(a, number)->op;
        const bool is_gone = a->fit->gone & bit_of(number);
        if (op->stores || ((op->writes & addressing) && (!is_gone || load > at)))
            return false;
    }
    return true;
}

static bool place_load(attempt *a, const operand *input, unsigned load)
{
    const code_node *node = node_at(a, load);
    match *m = &a->fit->match;
    for (unsigned i = 0; i < node->op.source_count; i++)
        if (node->op.sources[i].number == X86_IN_MEMORY)
            m->loaded_bits[input->index] = node->op.sources[i].bits;
    m->places[input->index] = node->address;
    m->addressing |= node->op.addressing;
    if (!can_load(a, load) || m->loaded_bits[input->index] < a->search->graph->input_bits[input->index])
        return miss(a, MISS_INPUTS, text_intern("the load of %s cannot be moved", quoted(a, load)));
    for (register_set left = node->op.addressing; left && load >= a->fit->at; left &= left - 1)
        if (!keeps(a, REGISTER(__builtin_ctzll(left))))
            return false;
    /* An address that the sequence itself makes would be lost with it. */
    x86_values then;
    x86_values_start(&then);
    for (unsigned number = 1; number < load; number++)
        x86_values_step(&then, &node_at(a, number)->op, number);
    for (register_set left = node->op.addressing; left; left &= left - 1)
        if (!x86_same_value(then.in[__builtin_ctzll(left)].written,
                            a->after.in[__builtin_ctzll(left)].written))
            return miss(a, MISS_TEMPORARY,
                        text_intern("%s takes its address from the sequence", quoted(a, load)));
    return true;
}

static bool place_input(attempt *a, const operand *input)
{
    const x86_value value = a->found->inputs[input->index];
    if (value.number == X86_IN_MEMORY)
        return place_load(a, input, value.made_by);
    const operand *output = operand_tied_to(a->search->proposed, input);
    const int best = input->fixed ? input->fixed->number : output ? output_register(a, output) : value.number;
    const unsigned bits = a->search->graph->input_bits[input->index];
    int holder = X86_NO_REGISTER;
    for (int number = 0; number < X86_CARRY && holder != best; number++)
        if (x86_same_value(x86_values_read(&a->after, (x86_place){number, bits}, 0), value) &&
            (holder == X86_NO_REGISTER || number == best))
            holder = number;
    if (holder == X86_NO_REGISTER || x86_register_kind(holder) != input->type->kind)
        return miss(a, MISS_INPUTS, "its inputs are never all in registers at once");
    if (input->fixed && holder != best)
        return miss(a, MISS_REGISTER,
                    text_intern("'%s' is not in %s", input->name, x86_register_name(best, 64)));
    a->fit->copies += output && holder != best;
    a->fit->op.reads |= REGISTER(holder);
    a->fit->match.places[input->index] = x86_register_name(holder, input->type->bits);
    return true;
}

static bool place_output(attempt *a, const operand *output)
{
    const int number = output_register(a, output);
    if ((output->fixed && output->fixed->number != number) || (a->fit->op.writes & REGISTER(number)))
        return miss(a, MISS_REGISTER,
                    text_intern("'%s' cannot be in %s", output->name, x86_register_name(number, 64)));
    a->fit->op.writes |= REGISTER(number);
    a->fit->match.places[output->index] = x86_register_name(number, output->type->bits);
    x86_values_write(&a->after, REGISTER(number),
                     a->found->nodes[a->search->graph->outputs[output->index].index]);
    return true;
}

static bool place_site(attempt *a)
{
    const instruction *proposed = a->search->proposed;
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE)
            a->fit->match.places[item->index] =
                text_intern("$%" G_GINT64_FORMAT, a->found->immediates[item->index]);
        else if (item->role == ROLE_INPUT && !place_input(a, item))
            return false;
    EACH (operand, item, proposed->operands)
        if (item->role == ROLE_OUTPUT && !place_output(a, item))
            return false;
    if (instruction_changes_flags(proposed)) {
        a->fit->op.writes |= X86_FLAGS;
        x86_values_write(&a->after, X86_FLAGS, BY_THE_SITE);
    }
    a->fit->op.reads |= a->fit->match.addressing;
    return true;
}

/* ---- Both versions ---- */

static bool try_at(attempt *a, unsigned at, uint64_t gone)
{
    const code_window *w = a->search->window;
    *a->fit = (fitting){{a->search->proposed, a->unit, node_at(a, at)->piece}, at, gone};
    x86_values_start(&a->before);
    x86_values_start(&a->after);
    for (unsigned number = 1; number <= w->count; number++) {
        const code_node *node = node_at(a, number);
        if (number == at && !place_site(a))
            return false;
        if (gone & bit_of(number))
            a->fit->match.gone[a->fit->match.gone_count++] = node->piece;
        else if (keeps(a, node->op.reads | (node->op.may_keep & node->live)))
            x86_values_step(&a->after, &node->op, number);
        else
            return false;
        x86_values_step(&a->before, &node->op, number);
    }
    return keeps(a, node_at(a, w->count)->live);
}

/* The copies through which values come to that node. */
static void find_copies(const code_window *w, unsigned number, unsigned *copies, unsigned *count)
{
    for (unsigned i = 0; i < window_node(w, number)->op.source_count; i++) {
        const unsigned writer = w->writers[number][i];
        bool is_new = writer > 0 && window_node(w, writer)->op.copies && *count < MOST_COPIES;
        for (unsigned k = 0; k < *count; k++)
            is_new &= copies[k] != writer;
        if (is_new) {
            copies[(*count)++] = writer;
            find_copies(w, writer, copies, count);
        }
    }
}

/* In the code as it is, a mark can follow the sequence if its outputs are still where they were made. */
static const piece *place_to_mark(const attempt *a)
{
    const unsigned last = a->search->window->count;
    EACH (operand, item, a->search->proposed->operands)
        if (item->role == ROLE_OUTPUT && a->before.in[output_register(a, item)].written.made_by !=
                                             a->found->nodes[a->search->graph->outputs[item->index].index])
            return NULL;
    return node_at(a, last)->live & X86_FLAGS ? NULL : node_at(a, last)->piece;
}

bool fitting_find(const search *s, const binding *found, const unit *u, fitting *into, near_miss *why)
{
    attempt a = {s, found, u, into, why};
    uint64_t steps = 0;
    unsigned copies[MOST_COPIES], count = 0;
    for (unsigned i = 0; i < s->graph->count; i++) {
        steps |= bit_of(found->nodes[i]);
        find_copies(s->window, found->nodes[i], copies, &count);
    }
    near_miss unheard = {.reason = ""};
    for (unsigned kept = 0; kept < 1U << count; kept++) {
        uint64_t gone = steps;
        for (unsigned i = 0; i < count; i++)
            gone |= kept >> i & 1 ? 0 : bit_of(copies[i]);
        a.why = kept == (1U << count) - 1 ? why : &unheard; /* no copy is to blame where all are kept */
        for (unsigned at = s->window->count; at > 0; at--)
            if ((steps & bit_of(at)) && try_at(&a, at, gone)) {
                into->match.last = place_to_mark(&a);
                return true;
            }
    }
    return false;
}
