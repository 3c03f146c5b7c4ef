#include "pisa/studies/suggest/candidate.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include "pisa/studies/suggest/formula.h"
#include <math.h>

/* In cycles. Chosen: what joining two circuits saves, and the delay of a shift by a count in a register. */
static const double SLACK = 0.35, VARIABLE_SHIFT = 0.8;

/* ---- Its hardware ---- */

static double delay_of(const group_step *step)
{
    const x86_family *family = x86_family_of(&step->op);
    return family->unit == UNIT_SHIFT && step->op.source_count > 1 ? VARIABLE_SHIFT : family->delay;
}

/* The step whose unit it needs: the one that the fewest ports have. */
static const group_step *rarest_step(const group *g)
{
    static const hardware_unit ORDER[] = {UNIT_FLOAT_MULTIPLY, UNIT_MULTIPLY, UNIT_FLOAT_ADD,
                                          UNIT_SHUFFLE,        UNIT_SHIFT,    UNIT_ADD};
    for (size_t k = 0; k < G_N_ELEMENTS(ORDER); k++)
        for (unsigned i = 0; i < g->count; i++)
            if (x86_family_of(&g->steps[i].op)->unit == ORDER[k])
                return &g->steps[i];
    return g->steps;
}

hardware_unit candidate_unit(const candidate *c)
{
    return x86_family_of(&rarest_step(c->group)->op)->unit;
}

double candidate_further_cycles(const candidate *c)
{
    const group *g = c->group;
    double ready[LIMIT_GROUP_LENGTH] = {0};
    for (unsigned i = 0; i < g->count; i++) {
        for (unsigned k = 0; k < g->steps[i].op.source_count; k++)
            ready[i] = fmax(ready[i], g->steps[i].sources[k] < 0 ? 0 : ready[g->steps[i].sources[k]]);
        ready[i] += delay_of(&g->steps[i]);
    }
    return fmax(0, ceil(ready[g->count - 1] - fmax(1, delay_of(rarest_step(g))) - SLACK));
}

/* ---- Its sequence ---- */

/* Steps that work in place share a register where they can. */
typedef struct {
    const group *group;
    int sources[LIMIT_GROUP_LENGTH][X86_MOST_SOURCES];
    unsigned holder[LIMIT_GROUP_LENGTH]; /* the last step in its register */
    unsigned bits[LIMIT_GROUP_LENGTH];   /* by holder: of that register */
} registers;

static bool is_read_once(const group *g, int step)
{
    unsigned readers = 0;
    for (unsigned i = 0; i < g->count; i++)
        for (unsigned k = 0; k < g->steps[i].op.source_count; k++)
            readers += g->steps[i].sources[k] == step;
    return step >= 0 && readers == 1;
}

static registers allocate(const group *g)
{
    registers r = {g};
    for (unsigned i = 0; i < g->count; i++)
        r.holder[i] = i;
    for (unsigned i = g->count; i-- > 0;) {
        const group_step *step = &g->steps[i];
        const bool swaps =
            step->op.commutes && !is_read_once(g, step->sources[0]) && is_read_once(g, step->sources[1]);
        for (unsigned k = 0; k < step->op.source_count; k++)
            r.sources[i][k] = step->sources[k < 2 ? k ^ swaps : k];
        if (is_read_once(g, r.sources[i][0]))
            r.holder[r.sources[i][0]] = r.holder[i];
        r.bits[i] = step->op.results[0].bits;
    }
    return r;
}

static const char *holder_name(const registers *r, unsigned step)
{
    return r->holder[step] == r->group->count - 1 ? "result" : text_intern("t%u", r->holder[step] + 1);
}

static unsigned input_bits(const group *g, unsigned index)
{
    return MAX(g->input_bits[index], 32);
}

static const char *named(const registers *r, int source, unsigned bits)
{
    const unsigned index = (unsigned)(source < 0 ? -1 - source : source);
    const char *name = source < 0 ? group_input_name(index) : holder_name(r, index);
    const unsigned own = source < 0 ? input_bits(r->group, index) : r->bits[r->holder[index]];
    return own == bits ? text_intern("$%s", name) : text_intern("$%s.%u", name, bits);
}

static void add_step(GPtrArray *lines, const registers *r, unsigned index)
{
    const group *g = r->group;
    const group_step *step = &g->steps[index];
    const x86_operation *op = &step->op;
    const char *to = named(r, (int)index, op->results[0].bits),
               *first = named(r, r->sources[index][0], op->sources[0].bits);
    if (op->in_place && !g_str_equal(first, to))
        strings_addf(lines, "%s %s, %s",
                     !group_is_on_vectors(g) ? "mov"
                     : *op->mnemonic == 'v'  ? "vmovaps"
                                             : "movaps",
                     first, to);
    g_autoptr(GPtrArray) operands = strings_new();
    if (step->mirrors >= 0)
        strings_addf(operands, "$(%u - %s)", x86_element_bits(op),
                     group_immediate_name(g, (unsigned)step->mirrors));
    else if (op->has_immediate)
        strings_addf(operands, "$%s", group_immediate_name(g, index));
    for (unsigned k = op->source_count; k-- > op->in_place;)
        strings_add(operands, named(r, r->sources[index][k], op->sources[k].bits));
    strings_add(operands, to);
    strings_addf(lines, "%s %s", op->mnemonic, strings_join(operands, ", "));
}

const char *candidate_sequence(const candidate *c)
{
    const registers r = allocate(c->group);
    g_autoptr(GPtrArray) lines = strings_new();
    for (unsigned i = 0; i < c->group->count; i++)
        add_step(lines, &r, i);
    return strings_join(lines, "\n");
}

/* ---- Its description ---- */

static const char *type_of(const candidate *c, unsigned bits)
{
    if (!group_is_on_vectors(c->group))
        return text_intern("uint%u_t", bits);
    const hardware_unit on = candidate_unit(c);
    const bool floats = on == UNIT_FLOAT_ADD || on == UNIT_FLOAT_MULTIPLY,
               single = group_element_bits(c->group) == 32;
    if (bits < 128)
        return bits == 32 ? "float" : "double";
    return text_intern("__m%u%s", bits, !floats ? "i" : single ? "" : "d");
}

static const char *range_of(const group_step *step)
{
    if (x86_family_of(&step->op)->unit == UNIT_SHIFT)
        return text_intern("[1, %u]", x86_element_bits(&step->op) - 1);
    if (step->op.results[0].number >= X86_FIRST_VECTOR)
        return "[0, 255]";
    return text_intern("[%" G_GINT64_FORMAT ", %" G_GINT64_FORMAT "]", MAX(step->least, INT32_MIN + 1),
                       MAX(step->most, INT32_MIN + 1));
}

/* The input that most often came from memory, if that is mostly so; or -1. */
static int folded_input(const candidate *c)
{
    const group *g = c->group;
    int best = -1;
    for (unsigned i = 0; i < g->inputs; i++)
        if (4 * g->loads[i] > g->runs && (best < 0 || g->loads[i] > g->loads[best]) &&
            !strstr(candidate_sequence(c), text_intern("$%s.", group_input_name(i))))
            best = (int)i;
    return best;
}

static void describe_operands(GString *text, const candidate *c)
{
    const group *g = c->group;
    const registers r = allocate(g);
    g_autoptr(GPtrArray) parameters = strings_new();
    g_autoptr(GPtrArray) ranges = strings_new();
    g_autoptr(GPtrArray) temps = strings_new();
    for (unsigned i = 0; i < g->inputs; i++)
        strings_addf(parameters, "%s %s", type_of(c, input_bits(g, i)), group_input_name(i));
    for (unsigned i = 0; i < g->count; i++) {
        if (g->steps[i].op.has_immediate && g->steps[i].mirrors < 0) {
            strings_addf(parameters, "const int %s", group_immediate_name(g, i));
            strings_addf(ranges, "%s: %s", group_immediate_name(g, i), range_of(&g->steps[i]));
        }
        if (r.holder[i] == i && i + 1 < g->count)
            strings_addf(temps, "%s: %s", holder_name(&r, i), type_of(c, r.bits[i]));
    }
    g_string_append_printf(text, "    intrinsic: %s %s(%s)\n", type_of(c, r.bits[g->count - 1]), c->name,
                           strings_join(parameters, ", "));
    if (ranges->len > 0)
        g_string_append_printf(text, "    range: {%s}\n", strings_join(ranges, ", "));
    if (temps->len > 0)
        g_string_append_printf(text, "    temps: {%s}\n", strings_join(temps, ", "));
    if (folded_input(c) >= 0)
        g_string_append_printf(text, "    fold: %s\n", group_input_name((unsigned)folded_input(c)));
}

static void describe(GString *text, const candidate *c)
{
    g_string_append_printf(text, "\n  # %s\n  - mnemonic: %s\n", group_formula(c->group), c->name);
    describe_operands(text, c);
    g_autoptr(GPtrArray) lines = text_lines(candidate_sequence(c));
    g_string_append_printf(text, "    replaces: |\n      %s\n    hardware: {unit: %s",
                           strings_join(lines, "\n      "), x86_unit_name(candidate_unit(c)));
    if (c->latency > 0)
        g_string_append_printf(text, ", latency: %.3g, throughput: %.2g", c->latency, c->throughput);
    g_string_append(text, "}\n");
}

char *candidates_describe(const GArray *candidates)
{
    g_autoptr(GPtrArray) known = cpu_known_features();
    g_autoptr(GPtrArray) features = strings_new();
    EACH_VALUE (candidate, c, candidates) {
        g_autoptr(GPtrArray) needs = strings_split(c->group->needs, " ");
        EACH (char, feature, needs)
            if (strings_have(known, feature))
                strings_add_once(features, feature);
    }
    GString *text = g_string_new(
        "# From pisa suggest. Each instruction is a feature, and its hardware is an assumption.\n"
        "extension: " SUGGESTED_EXTENSION "\n");
    if (features->len > 0)
        g_string_append_printf(text, "requires: [%s]\n", strings_join(features, ", "));
    g_string_append(text, "instructions:");
    EACH_VALUE (candidate, c, candidates)
        describe(text, c);
    return g_string_free(text, FALSE);
}
