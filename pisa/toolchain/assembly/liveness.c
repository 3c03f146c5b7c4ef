#include "pisa/toolchain/assembly/liveness.h"
#include "base/support/pattern.h"

#define EVERYTHING (~(register_set)0)
#define RESULTS (X86_RESULTS | REGISTER(X86_FIRST_VECTOR + 1) | REGISTER(X86_X87))

typedef struct {
    register_set at_return; /* what its callers read after it */
    register_set at_labels; /* at the start of any of its blocks that a table may lead to */
    bool has_callers;       /* that name it */
} function_state;

typedef struct {
    const GArray *blocks, *edges;
    register_set *in, *out;
    function_state **function; /* by block */
    int *callee;               /* by block: the one that it ends by calling, or NO_BLOCK */
    register_set after_pointers;
    bool changed;
} analysis;

static const basic_block *block_at(const GArray *blocks, unsigned index)
{
    return &g_array_index(blocks, basic_block, index);
}

static register_set site_registers(const unit *u, const piece *p, bool outputs)
{
    register_set set = 0;
    EACH_VALUE (site_operand, item, unit_site_at(u, (unsigned)p->site)->record->operands) {
        const int number = x86_register_parse(item->place, NULL);
        set |= item->output == outputs && number != X86_NO_REGISTER ? REGISTER(number) : 0;
    }
    return set;
}

static register_set before_piece(const unit *u, const piece *p, register_set live)
{
    for (unsigned i = p->count; i-- > 0;) {
        const x86_instruction *code = piece_code(u, p) + i;
        const register_set replaced = code->writes & ~code->may_keep & ~code->only_kept;
        live = !code->known || code->system ? EVERYTHING
                                            : (live & ~replaced) | (code->reads & ~code->only_kept) |
                                                  code->addressing | code->selecting;
    }
    return p->site >= 0 ? live | site_registers(u, p, false) : live;
}

static register_set back_to(const basic_block *block, const piece *until, register_set live)
{
    for (const piece *p = block_piece(block, block->last) + 1; p-- > until;)
        live = before_piece(block->unit, p, live);
    return live | REGISTER(X86_RSP);
}

register_set liveness_before(const GArray *blocks, const GArray *live_out, unsigned block, const piece *p)
{
    return back_to(block_at(blocks, block), p, g_array_index(live_out, register_set, block));
}

static void add(analysis *a, register_set *set, register_set more)
{
    a->changed |= (more & ~*set) != 0;
    *set |= more;
}

/* A function like printf is told in rax how many vectors it gets. */
static bool is_told_no_vectors(const basic_block *block)
{
    for (const piece *p = block_piece(block, block->last); p-- > block_piece(block, block->first);)
        if (piece_ending(block->unit, p)->writes & REGISTER(X86_RAX))
            return pattern_matches("^(xorl?\\s+%eax|movl?\\s+\\$0),\\s*%eax$",
                                   unit_statement(block->unit, p->last)->text);
    return false;
}

static register_set arguments_of(const basic_block *block)
{
    const callee *called = &block_piece(block, block->last)->callee;
    const register_set all = x86_arguments(X86_INTEGER_ARGUMENTS, X86_FLOAT_ARGUMENTS);
    const register_set taken = called->kind > CALLEE_UNKNOWN ? called->arguments : all;
    if (called->kind == CALLEE_PRINTS && is_told_no_vectors(block))
        return taken & X86_SCALARS;
    return called->kind > CALLEE_UNKNOWN && called->kind != CALLEE_PRINTS ? taken : taken | REGISTER(X86_RAX);
}

/* A function that nothing names may be a callback of outside code. */
static register_set at_return(const analysis *a, const function_state *f)
{
    return X86_KEPT_BY_CALLEES | f->at_return | a->after_pointers | (f->has_callers ? 0 : REGISTER(X86_RAX));
}

static register_set entering(analysis *a, unsigned from, int to)
{
    if (to == NO_BLOCK)
        return 0;
    if (a->function[to] != a->function[from]) { /* that one then returns in its place */
        add(a, &a->function[to]->at_return, at_return(a, a->function[from]));
        a->function[to]->has_callers = true;
    }
    return a->in[to];
}

/* A compiler may keep values in registers that it knows its own callee to leave alone. */
static register_set at_call(analysis *a, unsigned index, register_set after)
{
    const basic_block *block = block_at(a->blocks, index);
    const callee_kind kind = block_piece(block, block->last)->callee.kind;
    const int entry = a->callee[index];
    if (entry != NO_BLOCK) {
        const bool by_hand = block->unit->by_hand;
        add(a, &a->function[entry]->at_return, by_hand ? after : after & RESULTS);
        return a->in[entry] | (after & ~(by_hand ? 0 : RESULTS | X86_FLAGS));
    }
    if (kind == CALLEE_POINTER)
        add(a, &a->after_pointers, after & RESULTS);
    return arguments_of(block) | (after & X86_KEPT_BY_CALLEES);
}

static register_set at_end(analysis *a, unsigned index)
{
    const basic_block *block = block_at(a->blocks, index);
    const block_edges *edges = &g_array_index(a->edges, block_edges, index);
    const piece *last = block_piece(block, block->last);
    const x86_instruction *ending = piece_ending(block->unit, last);
    const function_state *own = a->function[index];
    const bool goes_on = edges->next != NO_BLOCK;
    if (ending->flow == FLOW_CALL) /* one that does not return may be the last of its function */
        return at_call(a, index, goes_on && a->function[edges->next] == own ? a->in[edges->next] : 0);
    if (ending->flow == FLOW_RETURN)
        return at_return(a, own);
    register_set live = entering(a, index, edges->next) | entering(a, index, edges->target);
    if ((ending->flow == FLOW_JUMP || ending->flow == FLOW_BRANCH) && edges->target == NO_BLOCK) {
        if (last->callee.kind == CALLEE_BUILT)
            return EVERYTHING;
        if (last->callee.kind == CALLEE_POINTER)
            add(a, &a->after_pointers, at_return(a, own) & RESULTS);
        live |= arguments_of(block) | X86_KEPT_BY_CALLEES | (ending->direct ? 0 : own->at_labels);
    }
    return live;
}

static void find_functions(analysis *a, function_state *room)
{
    g_autoptr(GHashTable) by_address = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < a->blocks->len; i++) {
        const basic_block *block = block_at(a->blocks, i);
        a->function[i] = i > 0 && blocks_share_function(block - 1, block) ? a->function[i - 1] : &room[i];
        g_hash_table_insert(by_address, GSIZE_TO_POINTER(block->address), GUINT_TO_POINTER(i + 1));
    }
    for (unsigned i = 0; i < a->blocks->len; i++) {
        const basic_block *block = block_at(a->blocks, i);
        const piece *last = block_piece(block, block->last);
        const x86_instruction *ending = piece_ending(block->unit, last);
        const void *target = GSIZE_TO_POINTER(last->end + (uint64_t)ending->displacement);
        const bool calls = ending->flow == FLOW_CALL && ending->direct;
        a->callee[i] = calls ? GPOINTER_TO_INT(g_hash_table_lookup(by_address, target)) - 1 : NO_BLOCK;
        if (a->callee[i] != NO_BLOCK)
            a->function[a->callee[i]]->has_callers = true;
        else if (ending->flow == FLOW_CALL && last->callee.kind == CALLEE_BUILT)
            a->after_pointers = RESULTS;
    }
}

GArray *liveness_find(const GArray *blocks, const GArray *edges, bool all)
{
    GArray *live_out = g_array_set_size(VALUES_NEW(register_set), blocks->len);
    g_autofree register_set *in = g_new0(register_set, blocks->len);
    g_autofree function_state *room = g_new0(function_state, blocks->len);
    g_autofree function_state **function = g_new0(function_state *, blocks->len);
    g_autofree int *called = g_new0(int, blocks->len);
    analysis a = {blocks, edges, in, (void *)live_out->data, function, called, all ? 0 : RESULTS, true};
    find_functions(&a, room);
    while (a.changed) {
        a.changed = false;
        for (unsigned i = blocks->len; i-- > 0;) {
            const basic_block *block = block_at(blocks, i);
            add(&a, &a.out[i], at_end(&a, i));
            add(&a, &in[i], back_to(block, block_piece(block, block->first), a.out[i]));
            if (block_piece(block, block->first)->labelled)
                add(&a, &function[i]->at_labels, in[i]);
        }
    }
    return live_out;
}
