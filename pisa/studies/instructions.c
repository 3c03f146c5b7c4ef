#include "pisa/studies/instructions.h"
#include "pisa/engine/check.h"
#include "pisa/studies/instruction_checks.h"
#include "pisa/studies/probe.h"
#include "pisa/studies/sequence_checks.h"
#include "proxies/checking/lint.h"
#include "proxies/template.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include <math.h>

/* The share by which a stand-in may differ from what was asked without a word. */
static const double NEAR = 0.25;

static void add_form(instruction_result *facts, GArray *probes, const instruction *proposed, const char *name,
                     const form *code, bool built)
{
    if (!code->text)
        return;
    g_autoptr(GPtrArray) statements = template_statements(code->text);
    form_figures *figures = &facts->forms[facts->form_count++];
    *figures = (form_figures){name, strings_join(statements, "; "), built};
    probe_add(probes, proposed, code, figures);
}

static void describe(instruction_result *facts, result *r, const blueprint *plans,
                     const description *extension, const instruction *proposed, GArray *probes)
{
    r->kernel = text_keep(proposed->name);
    r->size = 0;
    *facts = (instruction_result){
        .result = r,
        .extension = text_keep(extension->name),
        .mnemonic = text_keep(proposed->mnemonic),
        .feature = text_keep(proposed->feature),
        .optional = proposed->optional,
        .has_baseline = instruction_has_baseline(proposed),
    };
    lint_instruction(proposed, r->warnings);
    lint_forms(proposed, r->warnings);
    if (plans->designs->len)
        facts->asked = blueprint_assumption(plans, design_find(plans->designs->pdata[0], proposed->name));
    if (facts->asked.unit || facts->asked.glued)
        add_form(facts, probes, proposed, "whole", &proposed->shell, true);
    add_form(facts, probes, proposed, "proxy", &proposed->proxy, proposed->built_proxy);
    add_form(facts, probes, proposed, "cautious", &proposed->cautious, proposed->built_cautious);
    add_form(facts, probes, proposed, "real", &proposed->real, false);
}

static void warn_of_extrapolation(const instruction_result *facts)
{
    const assumption *asked = &facts->asked;
    if (asked->extrapolated)
        WARN(facts->result->warnings, asked->modelled ? WARN_BEYOND_THE_MODEL : WARN_BEYOND_THE_HOST,
             FACT(mnemonic, asked->mnemonic));
}

/* No chain runs faster than the throughput allows, so the latency may only seem longer. */
void instructions_warn_of_unmet_hardware(const instruction_result *facts)
{
    const assumption *asked = &facts->asked;
    const double *built = facts->forms[0].measured;
    if (!asked->unit || asked->extrapolated)
        return;
    const double latency = built[SHAPE_LATENCY], throughput = built[SHAPE_THROUGHPUT];
    if (latency < (1 - NEAR) * asked->longest_latency ||
        latency > (1 + NEAR) * fmax(asked->longest_latency, throughput) + 0.5)
        WARN(facts->result->warnings, WARN_UNMET_LATENCY, FACT(mnemonic, asked->mnemonic),
             FACT(asked, asked->longest_latency), FACT(measured, latency));
    if (throughput > (1 + NEAR) * asked->throughput + 0.1)
        WARN(facts->result->warnings, WARN_GLUE, FACT(mnemonic, asked->mnemonic), FACT(measured, throughput),
             FACT(asked, asked->throughput));
}

/* Back to back, it is the throughput that shows. */
static void drop_hidden_latency(instruction_result *facts)
{
    double *built = facts->forms[0].measured;
    if (facts->asked.unit && facts->asked.throughput > facts->asked.longest_latency &&
        built[SHAPE_LATENCY] < (1 + NEAR) * built[SHAPE_THROUGHPUT])
        built[SHAPE_LATENCY] = (double)NAN;
}

static void warn_of_measured_dependencies(const instruction_result *facts, const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->tied || item->fixed)
            return;
    for (unsigned i = 0; i < facts->form_count; i++) {
        const form_figures *figures = &facts->forms[i];
        const double apart = figures->measured[SHAPE_THROUGHPUT],
                     together = figures->measured[SHAPE_SAME_OUTPUTS];
        if (timing_waits_falsely(apart, together))
            WARN(facts->result->warnings, WARN_MEASURED_WAIT, FACT(form, figures->name),
                 FACT(mnemonic, proposed->mnemonic), FACT(together, together), FACT(apart, apart));
    }
}

/* A kernel need never give it such operands, so that is no fault of the description's. */
static void excuse_odd_operands(result *r, const instruction *proposed)
{
    const bool crashed = r->status == RESULT_CRASH && r->earned == STATUS_KERNEL;
    if (!crashed && r->status != RESULT_SKIPPED)
        return;
    WARN(r->warnings, WARN_NOT_CHECKED, FACT(intrinsic, proposed->name));
    g_autoptr(result) unharmed = result_new("", NULL);
    result_refuse_like(r, unharmed);
}

bool study_instructions(session *s, const description *extension, GArray *found, GError **error)
{
    g_autofree char *source = instruction_checks_source(extension);
    g_autoptr(program) p =
        sequences_check(s, s->tools->catalog, error) ? session_own_program(s, source, error) : NULL;
    if (!p)
        return false;
    g_free(p->path);
    p->path = path_shown(extension->path);
    g_autoptr(build_set) set = build_set_make(p, &s->modeller, error);
    g_autoptr(GPtrArray) trials = set ? session_trials(s, set->emulation, error) : NULL;
    if (!trials)
        return false;
    /* Where nothing can be timed, the stand-ins are only worth showing if llvm-mca is at hand. */
    g_autoptr(blueprint) modelled =
        p->missing && set->blueprint->designs->len == 0
            ? blueprint_make(p->extensions, s->options->toolchain.cc, &s->modeller, true, NULL)
            : NULL;
    g_autoptr(GArray) probes = VALUES_NEW(probe);
    instruction_result *all = (void *)g_array_set_size(found, trials->len)->data;
    for (unsigned i = 0; i < trials->len; i++) {
        trial *t = trials->pdata[i];
        g_autoptr(GPtrArray) baselines = build_set_baselines(set, t);
        if (!trial_check(t, baselines, error))
            return false;
        excuse_odd_operands(t->result, extension->instructions->pdata[i]);
        describe(&all[i], outcome_add(s->outcome, t->result), modelled ? modelled : set->blueprint, extension,
                 extension->instructions->pdata[i], probes);
        warn_of_extrapolation(&all[i]);
    }
    probes_model(s, probes, extensions_need(p->extensions));
    if (p->missing) {
        WARN(s->outcome->warnings, WARN_STATIC, FACT(feature, p->missing), FACT(extension, extension->name));
        return true;
    }
    if (!probes_measure(s, probes, error))
        return false;
    for (unsigned i = 0; i < trials->len; i++) {
        warn_of_measured_dependencies(&all[i], extension->instructions->pdata[i]);
        drop_hidden_latency(&all[i]);
        instructions_warn_of_unmet_hardware(&all[i]);
    }
    return true;
}
