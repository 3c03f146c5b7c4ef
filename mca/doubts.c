#include "mca/doubts.h"
#include "mca/bottleneck.h"
#include "base/support/text.h"
#include "base/support/warnings.h"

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
        WARN(s->warnings, WARN_CALL, FACT(place, s->place), FACT(callees, strings_in_words(callees)),
             FACT(cycles, s->figures->cycles));
}

static void doubt_instructions(const subject *s)
{
    EACH (code_line, line, s->region->path.lines)
        if (!line->facts.known)
            WARN(s->warnings, *line->facts.needs ? WARN_UNKNOWN_IN_CODE : WARN_UNKNOWN_NEEDS,
                 FACT(decoder, x86_decoder_name()), FACT(instruction, line_mnemonic(line)),
                 FACT(place, s->place));
    const code_line *line = first_placeholder(s->region, s->figures);
    if (line && line->facts.repeats)
        WARN(s->warnings, WARN_REPEATS, FACT(place, s->place), FACT(instruction, line_mnemonic(line)));
    else if (line)
        WARN(s->warnings, WARN_PLACEHOLDER, FACT(model, s->report->model),
             FACT(instruction, line_mnemonic(line)), FACT(place, s->place));
}

static void doubt_dependencies(const subject *s)
{
    const x86_instruction *carry_maker = NULL;
    EACH (code_line, line, s->region->path.lines) {
        const x86_instruction *facts = &line->facts;
        if (s->region->loop && facts->writes & REGISTER(X86_X87) && *line->text == 'f')
            WARN(s->warnings, WARN_X87_STACK, FACT(place, s->place), FACT(cycles, s->figures->cycles));
        if (facts->reads & REGISTER(X86_CARRY) && facts->flow == FLOW_ON && carry_maker &&
            carry_maker->accesses && carry_maker->access[0].stores)
            WARN(s->warnings, WARN_CARRY_FROM_MEMORY, FACT(place, s->place),
                 FACT(cycles, s->figures->cycles));
        carry_maker = facts->writes & REGISTER(X86_CARRY) ? facts : carry_maker;
    }
}

void doubts_add(GArray *warnings, const port_report *report, const region *r, const region_figures *figures)
{
    const subject s = {warnings, report, r, figures,
                       text_intern("%s of %s", r->loop ? "loop" : "block", r->name)};
    doubt_instructions(&s);
    if (first_placeholder(r, figures))
        return;
    doubt_calls(&s);
    doubt_dependencies(&s);
}
