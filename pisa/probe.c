#include "pisa/probe.h"
#include "pisa/ports.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "support/files.h"
#include "support/text.h"

enum { LATENCY, THROUGHPUT, SAME_OUTPUTS, SHAPES, COPIES = 48 };
static const char *const SHAPE_NAMES[SHAPES] = {"latency", "throughput", "same_outputs"};
static const unsigned REGISTERS[] = {
    [KIND_VECTOR] = 15, [KIND_MASK] = 7, [KIND_SCALAR] = 8, [KIND_IMMEDIATE] = 1};

static void probe_free(probe *p)
{
    json_decref(p->figures);
    g_free(p);
}

GPtrArray *probe_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)probe_free);
}

probe *probe_add(GPtrArray *probes, const instruction *proposed, const char *text)
{
    probe *p = g_new(probe, 1);
    *p = (probe){proposed, text, json_object()};
    g_ptr_array_add(probes, p);
    return p;
}

/* For each operand, the output whose register it shares: by a tie, or to make a chain. */
static void pair_up(const probe *p, bool chain, const operand **shares)
{
    const GPtrArray *operands = p->proposed->operands;
    EACH (operand, output, operands) {
        bool wanted = chain && output->role == ROLE_OUTPUT && template_uses(p->proposed, p->text, output) &&
                      !(output->tied && template_uses(p->proposed, p->text, output->tied));
        for (unsigned i = 0; i < operands->len; i++) {
            const operand *input = operands->pdata[i];
            const bool feeds = wanted && input->role == ROLE_INPUT && input->type == output->type &&
                               !shares[i] && input->constraint == output->constraint &&
                               template_uses(p->proposed, p->text, input);
            if (feeds || input == output->tied)
                shares[i] = output;
            wanted &= !feeds;
        }
    }
}

/* Inputs keep their registers. Outputs and temps go round all the others, unless the shape pins them. */
static GPtrArray *registers_for(const probe *p, int shape, unsigned copy, bool *chained)
{
    const GPtrArray *operands = p->proposed->operands;
    g_autofree const operand **shares = g_new0(const operand *, operands->len);
    pair_up(p, shape == LATENCY, shares);
    unsigned inputs[G_N_ELEMENTS(REGISTERS)] = {0}, written[G_N_ELEMENTS(REGISTERS)] = {0};
    g_autofree unsigned *rank = g_new0(unsigned, operands->len);
    for (unsigned i = 0; i < operands->len; i++) {
        const operand *item = operands->pdata[i];
        rank[i] = shares[i] ? 0 : (item->role == ROLE_INPUT ? inputs : written)[item->type->kind]++;
        *chained |= shares[i] != NULL;
    }
    GPtrArray *values = strings_new();
    for (unsigned i = 0; i < operands->len; i++) {
        unsigned at = i;
        for (unsigned k = 0; k < operands->len; k++)
            at = shares[i] && operands->pdata[k] == shares[i] ? k : at;
        const operand *item = operands->pdata[at];
        const operand_kind kind = item->type->kind;
        const unsigned spare = REGISTERS[kind] > inputs[kind] ? REGISTERS[kind] - inputs[kind] : 0;
        const unsigned turn = shape == THROUGHPUT ? copy % MAX(1, spare / MAX(1, written[kind])) : 0;
        g_ptr_array_add(values, operand_sample(item, item->role == ROLE_INPUT
                                                         ? rank[at]
                                                         : inputs[kind] + turn * written[kind] + rank[at]));
    }
    return values;
}

/* False if the form has no output that could feed one of its inputs. */
static bool write_kernel(GString *source, const probe *p, const char *name, int shape, bool masks)
{
    g_autoptr(GString) code = g_string_new(NULL);
    bool chained = false;
    for (unsigned copy = 0; copy < COPIES; copy++) {
        g_autoptr(GPtrArray) values = registers_for(p, shape, copy, &chained);
        g_autofree char *text = template_expand(p->proposed, p->text, values);
        for (const char *at = text; *at; at++)
            g_string_append_printf(code, "%s%c", strchr("%{}|", *at) ? "%" : "", *at);
        g_string_append_c(code, '\n');
    }
    g_autofree char *literal = text_c_string(code->str);
    g_string_append_printf(
        source,
        "static void %s(pisa_data *d)\n{\n    for (size_t i = d->n; i > 0; i--)\n"
        "        __asm__ volatile(%s : : : \"cc\", \"rax\", \"rcx\", \"rdx\", \"rbx\", \"rsi\", \"rdi\"",
        name, literal);
    for (int i = 0; i < 16; i++)
        g_string_append_printf(source, ", \"xmm%d\", \"r%d\"", i, 8 + i % 8);
    for (int i = 1; masks && i < 8; i++)
        g_string_append_printf(source, ", \"k%d\"", i);
    g_string_append_printf(source, ");\n}\nPISA_KERNEL(%s, .outputs = 1, .size = 256, .work = uses);\n",
                           name);
    return chained || shape != LATENCY;
}

/* Trouble with llvm-mca only leaves its figures out. */
static void add_model(const trial *t, const build *b, const GPtrArray *contenders, json_t *figures)
{
    const llvm_tools *tools = ports_tools(t->session, NULL);
    g_autoptr(GPtrArray) builds = code_build_list_new();
    EACH (contender, c, contenders) {
        g_autoptr(GPtrArray) functions = g_ptr_array_new();
        image_reach(b->image, build_entry(b, c->kernel), functions);
        if (!tools || !code_build_add(builds, c->label, tools, b->image, functions, NULL, NULL))
            return;
    }
    g_autoptr(json_t) modelled = json_object();
    if (!simulate(tools, t->session->options->mcpu, false, builds, modelled, NULL))
        return;
    EACH (contender, c, contenders) {
        g_autofree char *key = g_strconcat("model_", c->label, NULL);
        const json_t *loops = get(get(get(modelled, "ports.builds"), c->label), "loops");
        put_number(figures, key, get_number(json_array_get(loops, 0), "cycles") / COPIES);
    }
    json_object_del(put(t->session->record, "model", json_incref(get(modelled, "ports"))), "builds");
}

static bool measure(const build *b, probe *p, const GPtrArray *contenders, GError **error)
{
    g_autoptr(GPtrArray) trials = trial_list_new();
    if (!trials_add(trials, b, ((contender *)contenders->pdata[0])->kernel, NULL, 0, error))
        return false;
    trial *t = trials->pdata[0];
    t->effort = 0.15;
    if (!trial_time(t, contenders, error))
        return false;
    if (!trial_alive(t))
        return FAIL(error, STATUS_KERNEL,
                    "'%s' of %s cannot run on this CPU with arbitrary operands. Check 'requires', "
                    "or choose another instruction.",
                    p->text, p->proposed->mnemonic);
    EACH (contender, c, contenders)
        put_number(p->figures, c->label,
                   get_number(get(t->result, "ns_per_unit"), c->label) * get_number(t->result, "ghz"));
    add_model(t, b, contenders, p->figures);
    return true;
}

bool probes_measure(session *s, const description *extension, const GPtrArray *probes, GError **error)
{
    g_autoptr(GString) source = g_string_new(NULL);
    g_string_printf(
        source,
        "#include <pisa/kernel.h>\n#include <pisa/%s.h>\nstatic size_t uses(size_t n) { return %d * n; }\n",
        extension->name, COPIES);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (unsigned i = 0; i < probes->len; i++) {
        g_ptr_array_add(lists, contenders_new());
        for (int shape = 0; shape < SHAPES; shape++) {
            g_autofree char *name = g_strdup_printf("%s_%u", SHAPE_NAMES[shape], i);
            if (write_kernel(source, probes->pdata[i], name, shape, description_needs_avx512(extension)))
                contenders_add(lists->pdata[i], SHAPE_NAMES[shape], NULL, "run")->kernel =
                    g_intern_string(name);
        }
    }
    g_autofree char *path = scratch_path("probes.c");
    g_autoptr(program) p = file_write(path, source->str, error) ? program_open(s, path, NULL, error) : NULL;
    g_autoptr(GPtrArray) builds = build_list_new();
    const build *b = p ? build_add(builds, p, "baseline", p->features) : NULL;
    if (!b || !builds_make(builds, error))
        return false;
    for (unsigned i = 0; i < probes->len; i++) {
        EACH (contender, c, (GPtrArray *)lists->pdata[i])
            c->build = b;
        if (!measure(b, probes->pdata[i], lists->pdata[i], error))
            return false;
    }
    return true;
}
