#include "pisa/studies/suggest/mining.h"
#include "base/support/text.h"
#include "pisa/toolchain/matching/block_code.h"

/* Nodes are numbered from 1, as values count them. */
typedef struct {
    x86_value sources[X86_MOST_SOURCES];
    unsigned readers; /* of its result; many if that leaves the block */
    bool can_join;
} node_flow;

enum { MANY = 1 << 16 };

typedef struct {
    const unit *unit;
    const GArray *code;
    node_flow *flow;
    GHashTable *groups;
    double runs;
    group_bounds bounds;
    unsigned chosen[LIMIT_GROUP_LENGTH], count; /* from the output back */
} miner;

static const x86_operation *op_of(const miner *m, unsigned node)
{
    return &code_at(m->code, node - 1)->op;
}

/* ---- The block's flow ---- */

/* All its vectors are of one width, and an extension of a load is just a load. */
static bool can_join(const x86_operation *op)
{
    const x86_family *family = x86_family_of(op);
    for (unsigned i = 0; family && i < op->source_count; i++) {
        const x86_place from = op->sources[i], to = op->results[0];
        const bool is_load = from.number == X86_IN_MEMORY;
        if ((to.number >= X86_FIRST_VECTOR && from.bits != to.bits) || (is_load && from.bits != to.bits) ||
            (!is_load && x86_register_kind(from.number) != x86_register_kind(to.number)))
            return false;
    }
    return family && op->results[0].number < X86_FIRST_MASK;
}

static void escape(miner *m, const x86_values *held, register_set registers)
{
    for (registers &= REGISTER(X86_CARRY) - 1; registers; registers &= registers - 1) {
        const x86_held *in = &held->in[__builtin_ctzll(registers)];
        m->flow[in->written.made_by].readers = MANY;
        m->flow[in->copied_bits ? in->copied.made_by : 0].readers = MANY;
    }
}

static void follow(miner *m)
{
    x86_values held;
    x86_values_start(&held);
    for (unsigned node = 1; node <= m->code->len; node++) {
        const x86_operation *op = op_of(m, node);
        node_flow *own = &m->flow[node];
        own->can_join = can_join(op);
        for (unsigned i = 0; own->can_join && i < op->source_count; i++) {
            own->sources[i] = x86_values_read(&held, op->sources[i], node);
            m->flow[own->sources[i].made_by].readers += own->sources[i].number != X86_IN_MEMORY;
        }
        escape(m, &held, own->can_join || op->copies ? op->addressing : op->reads);
        x86_values_step(&held, op, node);
    }
    escape(m, &held, code_at(m->code, m->code->len - 1)->live);
}

/* ---- From some nodes to a group ---- */

static bool is_chosen(const miner *m, x86_value value)
{
    for (unsigned i = 0; i < m->count; i++)
        if (m->chosen[i] == value.made_by && value.number != X86_IN_MEMORY)
            return true;
    return false;
}

/* Its shape, by which commuting sources are put in order. */
static unsigned shape_of(const miner *m, x86_value value)
{
    if (!is_chosen(m, value))
        return 0;
    const x86_operation *op = op_of(m, value.made_by);
    unsigned sources = 0;
    for (unsigned i = 0; i < op->source_count; i++)
        sources += shape_of(m, m->flow[value.made_by].sources[i]);
    return (sources & ~0xffffU) + (1U << 16) + ((g_str_hash(op->name) + 31 * sources) & 0xffff);
}

typedef struct {
    group group;
    GString *key;
    unsigned nodes[LIMIT_GROUP_LENGTH];
    x86_value inputs[LIMIT_GROUP_INPUTS];
    bool has_too_many;
} draft_group;

static int add_input(const miner *m, draft_group *d, x86_value value, unsigned bits)
{
    group *g = &d->group;
    unsigned index = 0;
    while (index < g->inputs && !x86_same_value(d->inputs[index], value))
        index++;
    d->has_too_many |= index == m->bounds.inputs;
    if (d->has_too_many)
        return -1;
    g->inputs = MAX(g->inputs, index + 1);
    d->inputs[index] = value;
    g->input_bits[index] = MAX(g->input_bits[index], bits);
    g->loads[index] = value.number == X86_IN_MEMORY ? m->runs : 0;
    return -1 - (int)index;
}

static int mirror_of(const group *g, const group_step *right)
{
    for (unsigned i = 0; i < g->count && right->op.has_immediate; i++) {
        const group_step *left = &g->steps[i];
        if (g_str_equal(x86_family_of(&right->op)->word, "shr") &&
            g_str_equal(x86_family_of(&left->op)->word, "shl") && left->op.has_immediate &&
            left->sources[0] == right->sources[0] &&
            x86_element_bits(&left->op) == x86_element_bits(&right->op) &&
            left->op.immediate + right->op.immediate == x86_element_bits(&right->op))
            return (int)i;
    }
    return -1;
}

static bool comes_second(const miner *m, const x86_value *two)
{
    const unsigned first = shape_of(m, two[0]), second = shape_of(m, two[1]);
    /* A shift left comes before the one right that it may rotate with. */
    const bool both_shift = first >> 16 == second >> 16 && first &&
                            x86_family_of(op_of(m, two[0].made_by))->unit == UNIT_SHIFT &&
                            x86_family_of(op_of(m, two[1].made_by))->unit == UNIT_SHIFT;
    return both_shift ? strcmp(x86_family_of(op_of(m, two[0].made_by))->word,
                               x86_family_of(op_of(m, two[1].made_by))->word) > 0
                      : first > second;
}

static int add_step(const miner *m, draft_group *d, unsigned node)
{
    group *g = &d->group;
    for (unsigned i = 0; i < g->count; i++)
        if (d->nodes[i] == node)
            return (int)i;
    const x86_operation *op = op_of(m, node);
    const x86_value *sources = m->flow[node].sources;
    const bool swaps = op->commutes && comes_second(m, sources);
    group_step step = {*op, .least = op->immediate, op->immediate};
    for (unsigned i = 0; i < op->source_count; i++) {
        const x86_value value = sources[i < 2 ? i ^ swaps : i];
        step.sources[i] =
            is_chosen(m, value) ? add_step(m, d, value.made_by) : add_input(m, d, value, op->sources[i].bits);
    }
    step.mirrors = mirror_of(g, &step);
    g_string_append_printf(d->key, "%s/%u/%u/%d/%d", op->name, op->results[0].bits, op->sources[0].bits,
                           op->has_immediate, step.mirrors);
    for (unsigned i = 0; i < op->source_count; i++)
        g_string_append_printf(d->key, ",%d", step.sources[i]);
    g_string_append_c(d->key, ' ');
    d->nodes[g->count] = node;
    g->steps[g->count] = step;
    return (int)g->count++;
}

static const char *needs_of(const miner *m)
{
    g_autoptr(GPtrArray) features = strings_new();
    for (unsigned i = 0; i < m->count; i++) {
        g_autoptr(GPtrArray) own =
            strings_split(piece_code(m->unit, code_at(m->code, m->chosen[i] - 1)->piece)->needs, " ");
        EACH (char, feature, own)
            strings_add_once(features, feature);
    }
    return strings_join(features, " ");
}

static void note_group(const miner *m)
{
    g_autoptr(GString) key = g_string_new(NULL);
    draft_group d = {.key = key};
    add_step(m, &d, m->chosen[0]);
    if (d.has_too_many)
        return;
    group *known = g_hash_table_lookup(m->groups, key->str);
    if (!known) {
        d.group.key = text_keep(key->str);
        d.group.needs = needs_of(m);
        d.group.runs = m->runs;
        g_hash_table_insert(m->groups, (void *)d.group.key, g_memdup2(&d.group, sizeof d.group));
        return;
    }
    known->runs += m->runs;
    for (unsigned i = 0; i < known->inputs; i++)
        known->loads[i] += d.group.loads[i];
    for (unsigned i = 0; i < known->count; i++) {
        known->steps[i].least = MIN(known->steps[i].least, d.group.steps[i].least);
        known->steps[i].most = MAX(known->steps[i].most, d.group.steps[i].most);
    }
}

/* ---- Every set of nodes ---- */

static bool is_multiplier(const miner *m, unsigned node)
{
    return x86_family_of(op_of(m, node))->delay >= 3;
}

/* Only chosen nodes may read it, and one instruction gets one multiplier. */
static bool can_add(const miner *m, unsigned node)
{
    if (node == 0 || node >= m->chosen[m->count - 1] || !m->flow[node].can_join ||
        m->chosen[0] - node >= LIMIT_MATCH_WINDOW ||
        (op_of(m, node)->results[0].number >= X86_FIRST_VECTOR &&
         op_of(m, node)->results[0].bits != op_of(m, m->chosen[0])->results[0].bits))
        return false;
    unsigned readers = 0;
    for (unsigned i = 0; i < m->count; i++) {
        if (is_multiplier(m, node) && is_multiplier(m, m->chosen[i]))
            return false;
        for (unsigned k = 0; k < op_of(m, m->chosen[i])->source_count; k++)
            readers += m->flow[m->chosen[i]].sources[k].made_by == node;
    }
    return readers > 0 && readers == m->flow[node].readers;
}

/* Each node is earlier than the one chosen before it, so no set comes twice. */
static void grow(miner *m)
{
    if (m->count > 1)
        note_group(m);
    unsigned tried[LIMIT_GROUP_LENGTH * X86_MOST_SOURCES], count = 0;
    for (unsigned i = 0; i < m->count && m->count < m->bounds.length; i++)
        for (unsigned k = 0; k < op_of(m, m->chosen[i])->source_count; k++) {
            const unsigned node = m->flow[m->chosen[i]].sources[k].made_by;
            bool is_new = can_add(m, node);
            for (unsigned earlier = 0; earlier < count; earlier++)
                is_new &= tried[earlier] != node;
            if (!is_new)
                continue;
            m->chosen[m->count++] = tried[count++] = node;
            grow(m);
            m->count--;
        }
}

GHashTable *groups_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
}

void groups_mine(GHashTable *groups, const survey *code, unsigned block, double runs, group_bounds bounds)
{
    g_autoptr(GArray) nodes =
        block_code_read(survey_block(code, block), code->linked, survey_live_out(code, block));
    g_autofree node_flow *flow = g_new0(node_flow, nodes->len + 1);
    miner m = {survey_block(code, block)->unit, nodes, flow, groups, runs, bounds, .count = 1};
    follow(&m);
    for (m.chosen[0] = 1; m.chosen[0] <= nodes->len; m.chosen[0]++)
        if (flow[m.chosen[0]].can_join)
            grow(&m);
}
