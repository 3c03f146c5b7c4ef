#include "mca/doubts.h"
#include "mca/bottleneck.h"
#include "base/support/text.h"
#include "base/support/warnings.h"
#include "base/x86/models/model_faults.h"

typedef struct {
    GArray *warnings;
    const port_report *report;
    const region *region;
    const region_figures *figures;
    const char *place; /* "loop of f" */
} subject;

static void doubt_calls(const subject *s)
{
    enum { MOST_NAMED = 5 };
    g_autoptr(GPtrArray) callees = strings_new();
    EACH (code_line, line, s->region->path.lines) {
        const bool leaves =
            line->facts.flow == FLOW_CALL || (line->facts.flow == FLOW_JUMP && line->callee && !line->target);
        if (leaves && callees->len < MOST_NAMED)
            strings_add_once(callees, line->callee ? line->callee : "through a pointer");
    }
    if (callees->len > 0)
        warning_add(s->warnings, "call",
                    "A %s calls %s. A call is modelled as a jump, so its %.3g cycles leave out all of the "
                    "callee's time. Inline the call, or model the callee too.",
                    s->place, strings_in_words(callees), s->figures->cycles);
}

static void doubt_instructions(const subject *s)
{
    EACH (code_line, line, s->region->path.lines)
        if (!line->facts.known)
            warning_add(s->warnings, "unknown-instruction",
                        "%s does not know %s, in a %s. pisa %sleaves it out of dependency chains and spill "
                        "counts. Check those by hand.",
                        x86_decoder_name(), line_mnemonic(line), s->place,
                        *line->facts.needs ? "" : "cannot tell whether the model's CPU has it, and ");
    const code_line *line = first_placeholder(s->region, s->figures);
    if (line && line->facts.repeats)
        warning_add(s->warnings, "placeholder-latency",
                    "A %s repeats %s as often as a register says, which no model can know. Its %.3g cycles "
                    "mean nothing: measure them.",
                    s->place, line_mnemonic(line), s->figures->cycles);
    else if (line)
        warning_add(
            s->warnings, "placeholder-latency",
            "The %s model has no figures for %s, in a %s, and gives it LLVM's placeholder of %d cycles. "
            "Do not quote those cycles: try another --mcpu, or measure them.",
            s->report->model, line_mnemonic(line), s->place, MODEL_PLACEHOLDER_LATENCY);
}

static void doubt_dependencies(const subject *s)
{
    const x86_instruction *carry_maker = NULL;
    EACH (code_line, line, s->region->path.lines) {
        const x86_instruction *facts = &line->facts;
        if (s->region->loop && facts->writes & REGISTER(X86_X87) && *line->text == 'f')
            warning_add(
                s->warnings, "model-fault",
                "A %s uses the x87 stack, through which llvm-mca follows no dependency. Its %.3g cycles "
                "may be far too few: measure them.",
                s->place, s->figures->cycles);
        if (facts->reads & REGISTER(X86_CARRY) && facts->flow == FLOW_ON && carry_maker &&
            carry_maker->accesses && carry_maker->access[0].stores)
            warning_add(
                s->warnings, "model-fault",
                "A %s takes a carry from an addition to memory. llvm-mca makes that carry wait for the load "
                "and the store, so its %.3g cycles may be far too many: measure them.",
                s->place, s->figures->cycles);
        carry_maker = facts->writes & REGISTER(X86_CARRY) ? facts : carry_maker;
    }
}

void doubts_add(GArray *warnings, const port_report *report, const region *r, const region_figures *figures)
{
    const subject s = {warnings, report, r, figures,
                       text_intern("%s of %s", r->loop ? "loop" : "block", r->name)};
    doubt_calls(&s);
    doubt_instructions(&s);
    doubt_dependencies(&s);
}
