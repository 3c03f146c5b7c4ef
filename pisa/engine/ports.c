#include "pisa/engine/ports.h"
#include "pisa/engine/audit/profile.h"
#include "base/support/progress.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_clock.h"
#include "mca/stated.h"
#include <math.h>

/* The code that times a function is pisa's own. Like a marker, it is passed through but not modelled. */
static void hide_clocks(const code_build *code, const image *file)
{
    g_autoptr(GPtrArray) lines = lines_of(code->functions);
    g_autoptr(GArray) edges = g_array_set_size(VALUES_NEW(int), lines->len + 1);
    EACH (symbol, each, file->symbols)
        g_array_index(edges, int, lines_find(lines, each->address)) +=
            g_str_has_prefix(each->name, X86_CLOCK_BEGINS) - g_str_has_prefix(each->name, X86_CLOCK_ENDS);
    int open = 0;
    for (unsigned i = 0; i < lines->len; i++) {
        code_line *line = lines->pdata[i];
        open += g_array_index(edges, int, i);
        if (open > 0) {
            line->marker = MARKER_END;
            line->facts.flow = FLOW_ON;
            line->count = isnan(line->count) ? line->count : 0;
        }
    }
}

static bool add_code(GPtrArray *code, const trial *t, contender c, const llvm_tools *tools, GError **error)
{
    const build *b = c.build;
    const char *name = build_is_projected(b) ? c.label : mode_name(b->mode);
    g_autoptr(GPtrArray) functions = profile_functions(t, b);
    g_autoptr(GArray) profile = profile_by_address(t, b);
    code_build *added = code_build_add(code, name, tools, b->timed, functions, profile, error);
    if (!added)
        return false;
    if (profile)
        added->units = (double)t->result->units;
    if (c.entrant == ENTRANT_OF_A_STUDY)
        stated_mark(added, b->program->extensions);
    hide_clocks(added, b->timed);
    code_build_find_regions(added, NULL);
    return true;
}

static double measured_cycles(const result *r, const contender *c)
{
    if (c->entrant == ENTRANT_OF_A_STUDY)
        return r->speedup.band.known && !r->speedup.band.only_bounds
                   ? bounds_of(result_projected(r)).best * result_clock(r, ENTRANT_PROXY)
                   : (double)NAN;
    const double ns =
        build_is_projected(c->build) ? result_time_without_replay(r, c->entrant) : result_time(r, c->entrant);
    return ns * result_clock(r, c->entrant);
}

bool trial_model(trial *t, const build_set *set, modeller *m, GError **error)
{
    if (!trial_alive(t))
        return true;
    progress("modelling %s", t->kernel);
    const llvm_tools *tools = modeller_tools(m, error);
    if (!tools)
        return false;
    result *r = t->result;
    const entrant baseline = result_faster_sequence(r);
    const contender shown[] = {
        contender_of(baseline, baseline == ENTRANT_BASELINE ? set->baseline : set->other_baseline),
        contender_of(ENTRANT_PROXY, set->projected.of[STAND_IN_PROXY]),
        contender_of(ENTRANT_CAUTIOUS, set->projected.of[STAND_IN_CAUTIOUS]),
        {ENTRANT_OF_A_STUDY, "estimate", set->projected.of[STAND_IN_LEAN]}};
    g_autoptr(GPtrArray) code = code_build_list_new();
    for (size_t i = 0; i < G_N_ELEMENTS(shown); i++)
        if (!add_code(code, t, shown[i], tools, error))
            return false;
    r->ports = simulate(tools, m->options, code, r->warnings, error);
    if (!r->ports)
        return false;
    r->listing_name = text_intern("%s-%zu", t->kernel, t->size);
    for (size_t i = 0; i < G_N_ELEMENTS(shown); i++) {
        port_build *modelled = r->ports->builds->pdata[i];
        modelled->of_a_kernel = true;
        modelled->measured_cycles_per_unit = measured_cycles(r, &shown[i]);
    }
    return true;
}
