#include "pisa/studies/instructions.h"
#include "pisa/engine/check.h"
#include "pisa/studies/instruction_checks.h"
#include "pisa/studies/probe.h"
#include "proxies/checking/lint.h"
#include "proxies/template.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include <math.h>

/* The share by which a stand-in may differ from what was asked without a word. */
static const double NEAR = 0.25;

static void add_form(instruction_facts *facts, GArray *probes, const instruction *proposed, const char *name,
                     const form *code, bool built)
{
    if (!code->text)
        return;
    g_autoptr(GPtrArray) statements = template_statements(code->text);
    g_autofree char *assembly = strings_join(statements, "; ");
    form_figures *figures = &facts->forms[facts->form_count++];
    *figures = (form_figures){name, g_intern_string(assembly), built};
    probe_add(probes, proposed, code, figures);
}

static void describe(result *r, const blueprint *plans, const description *extension,
                     const instruction *proposed, GArray *probes)
{
    r->kernel = g_intern_string(proposed->name);
    r->size = 0;
    r->instruction = g_new(instruction_facts, 1);
    *r->instruction = (instruction_facts){
        .extension = g_intern_string(extension->name),
        .mnemonic = g_intern_string(proposed->mnemonic),
        .feature = g_intern_string(proposed->feature),
        .optional = proposed->optional,
        .has_baseline = proposed->baseline.text != NULL,
    };
    lint_instruction(proposed, r->warnings);
    if (plans->designs->len)
        r->instruction->asked =
            blueprint_assumption(plans, design_find(plans->designs->pdata[0], proposed->name));
    if (r->instruction->asked.unit || r->instruction->asked.glued)
        add_form(r->instruction, probes, proposed, "whole", &proposed->shell, true);
    add_form(r->instruction, probes, proposed, "proxy", &proposed->proxy, proposed->built_proxy);
    add_form(r->instruction, probes, proposed, "cautious", &proposed->cautious, proposed->built_cautious);
    add_form(r->instruction, probes, proposed, "real", &proposed->real, false);
}

static void warn_of_extrapolation(result *r)
{
    const assumption *asked = &r->instruction->asked;
    if (asked->extrapolated)
        warning_add(
            r->warnings, "extrapolated",
            "The parts of %s cannot be made to meet the hardware of %s exactly. Its stand-in does more, and "
            "estimates are extrapolated from that.",
            asked->modelled ? "the model" : "this CPU", asked->mnemonic);
}

/* No chain runs faster than the throughput allows, so the latency may only seem longer. */
static void warn_of_unmet_hardware(result *r)
{
    const assumption *asked = &r->instruction->asked;
    const double *built = r->instruction->forms[0].measured;
    if (!asked->unit || asked->extrapolated)
        return;
    const double latency = built[SHAPE_LATENCY], throughput = built[SHAPE_THROUGHPUT];
    if (latency < (1 - NEAR) * asked->longest_latency ||
        latency > (1 + NEAR) * fmax(asked->longest_latency, throughput) + 0.5)
        warning_add(r->warnings, "unmet-latency",
                    "The stand-in for %s was built for a latency of %g, but measures %.1f. That difference "
                    "stays in the estimates "
                    "for kernels that are bound by it.",
                    asked->mnemonic, asked->longest_latency, latency);
    if (throughput > (1 + NEAR) * asked->throughput + 0.1)
        warning_add(r->warnings, "glue",
                    "With the instructions that join and delay its operands, the stand-in for %s has a "
                    "throughput of %.1f, not %.3g. "
                    "Their cost is measured in each kernel and taken off, which widens the band.",
                    asked->mnemonic, throughput, asked->throughput);
}

static void warn_of_measured_dependencies(result *r, const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->tied || item->fixed)
            return;
    for (unsigned i = 0; i < r->instruction->form_count; i++) {
        const form_figures *figures = &r->instruction->forms[i];
        const double apart = figures->measured[SHAPE_THROUGHPUT],
                     together = figures->measured[SHAPE_SAME_OUTPUTS];
        if (timing_waits_falsely(apart, together))
            warning_add(
                r->warnings, "false-dependency",
                "The %s form of %s takes %.1f cycles, not %.1f, when it keeps writing one "
                "register: a false dependency on this CPU. Choose a form that overwrites its outputs.",
                figures->name, proposed->mnemonic, together, apart);
    }
}

/* A kernel need never give it such operands, so that is no fault of the description's. */
static void excuse_odd_operands(result *r, const instruction *proposed)
{
    const bool crashed = r->status == RESULT_CRASH && r->earned == STATUS_KERNEL;
    if (!crashed && r->status != RESULT_SKIPPED)
        return;
    warning_add(
        r->warnings, "not-checked",
        "%s cannot be checked on arbitrary operands, so its baseline was not compared with its emulation. "
        "'pisa project' "
        "compares them on a kernel's operands.",
        proposed->name);
    g_autoptr(result) unharmed = result_new("", NULL);
    result_refuse_like(r, unharmed);
}

bool study_instructions(session *s, const description *extension, GError **error)
{
    g_autofree char *source = instruction_checks_source(extension);
    g_autoptr(program) p = session_own_program(s, source, error);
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
    for (unsigned i = 0; i < trials->len; i++) {
        trial *t = trials->pdata[i];
        g_autoptr(GPtrArray) baselines = build_set_baselines(set, t);
        if (!trial_check(t, baselines, error))
            return false;
        excuse_odd_operands(t->result, extension->instructions->pdata[i]);
        describe(outcome_add(s->outcome, t->result), modelled ? modelled : set->blueprint, extension,
                 extension->instructions->pdata[i], probes);
        warn_of_extrapolation(t->result);
    }
    probes_model(s, probes, extensions_need(p->extensions));
    if (p->missing) {
        warning_add(s->outcome->warnings, "static",
                    "This CPU lacks %s, so the forms of %s were not measured.", p->missing, extension->name);
        return true;
    }
    if (!probes_measure(s, probes, error))
        return false;
    for (unsigned i = 0; i < trials->len; i++) {
        result *r = ((trial *)trials->pdata[i])->result;
        warn_of_measured_dependencies(r, extension->instructions->pdata[i]);
        warn_of_unmet_hardware(r);
    }
    return true;
}
