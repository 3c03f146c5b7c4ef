#include "pisa/engine/projected.h"
#include "pisa/engine/audit/chain.h"
#include "pisa/engine/audit/doubts.h"
#include "pisa/engine/audit/profile.h"
#include "proxies/checking/effects.h"
#include "proxies/hardware/shell.h"
#include "base/support/text.h"
#include "pisa/estimate/constants.h"
#include <math.h>

static build *add_compiled(GPtrArray *list, const projected_order *order, build_mode mode)
{
    const program *p = order->program;
    build *b = (p->missing ? build_add_modelled : build_add)(list, p, mode, order->features);
    strings_addf(b->flags, "-I%s", order->blueprint->headers);
    g_ptr_array_extend_and_steal(b->flags, strings_split(order->flags, " "));
    return build_reuse(list, b);
}

build *projected_add_proxy(GPtrArray *list, const projected_order *order)
{
    return add_compiled(list, order, MODE_PROXY);
}

static bool takes_part(const projected_order *order, const instruction *proposed)
{
    const instruction *only = order->blueprint->brief.only;
    return only ? proposed == only : strings_have(order->features, proposed->feature);
}

static const char *text_of(const built_instruction *built, stand_in which)
{
    if (which >= STAND_IN_PADDED)
        return built->text[which];
    return (which == STAND_IN_PROXY ? &built->proposed->proxy : instruction_cautious(built->proposed))->text;
}

static bool same_text(const projected_order *order, const design *a, stand_in in_a, const design *b,
                      stand_in in_b)
{
    for (unsigned i = 0; i < a->instructions->len; i++) {
        const built_instruction *one = &g_array_index(a->instructions, built_instruction, i);
        if (takes_part(order, one->proposed) &&
            !g_str_equal(text_of(one, in_a),
                         text_of(&g_array_index(b->instructions, built_instruction, i), in_b)))
            return false;
    }
    return true;
}

static bool has_only_proxies(const projected_order *order, const design *d)
{
    for (stand_in which = STAND_IN_PADDED; which < STAND_INS; which++)
        if (!same_text(order, d, which, d, STAND_IN_PROXY))
            return false;
    return true;
}

static bool has_hardware(const projected_order *order, const design *d)
{
    EACH_VALUE (built_instruction, built, d->instructions)
        if (built->from_hardware && takes_part(order, built->proposed))
            return true;
    return false;
}

static bool needs_lean_shell(const projected_order *order, const design *d)
{
    EACH_VALUE (built_instruction, built, d->instructions)
        if (takes_part(order, built->proposed) && shell_burdens_lean(built->proposed))
            return true;
    return false;
}

/* A twin of the same text as another, in any design, is that one. The compiled build has the text of `own`.
 */
static build *add_twin(GPtrArray *list, const projected_order *order, const design *wanted, stand_in which,
                       build *compiled, stand_in own)
{
    EACH (design, d, order->blueprint->designs)
        for (stand_in like = own; like < STAND_INS; like++)
            if (same_text(order, wanted, which, d, like))
                return d == order->blueprint->designs->pdata[0] && like == own
                           ? compiled
                           : build_add_twin(list, compiled, d, like);
    g_assert_not_reached();
}

static build *add_built(GPtrArray *list, const projected_order *order, projected_builds *p, stand_in which)
{
    const design *d = p->design;
    const bool is_lean = which >= STAND_IN_LEAN && !same_text(order, d, which, d, STAND_IN_PADDED);
    if ((which >= STAND_IN_LEAN && !has_hardware(order, d)) ||
        (is_lean && same_text(order, d, which, d, STAND_IN_PROXY)))
        return p->of[STAND_IN_PROXY];
    if (!is_lean || !needs_lean_shell(order, d))
        return add_twin(list, order, d, which, p->shell, STAND_IN_PADDED);
    p->lean_shell = add_compiled(list, order, MODE_LEAN);
    return add_twin(list, order, d, which, p->lean_shell, STAND_IN_LEAN);
}

projected_builds projected_add(GPtrArray *list, const projected_order *order)
{
    const GPtrArray *designs = order->blueprint->designs;
    const design *first = designs->len && !order->program->missing ? designs->pdata[0] : NULL;
    projected_builds p = {order->blueprint, order->design ? order->design : first};
    build *proxy = p.of[STAND_IN_PROXY] = add_compiled(list, order, MODE_PROXY);
    const bool plain = !first || has_only_proxies(order, p.design);
    p.shell = plain ? proxy : add_compiled(list, order, MODE_PADDED);
    if (first && same_text(order, first, STAND_IN_CAUTIOUS, first, STAND_IN_PROXY))
        p.of[STAND_IN_CAUTIOUS] = proxy;
    else if (!plain && same_text(order, first, STAND_IN_CAUTIOUS, first, STAND_IN_PADDED))
        p.of[STAND_IN_CAUTIOUS] = p.shell;
    else
        p.of[STAND_IN_CAUTIOUS] = add_compiled(list, order, MODE_CAUTIOUS);
    for (stand_in which = STAND_IN_PADDED; which < STAND_INS; which++)
        p.of[which] = plain ? proxy : add_built(list, order, &p, which);
    p.of[STAND_IN_PADDED]->doubles_replay = true;
    return p;
}

static void list_once(GPtrArray *builds, build *b)
{
    if (!g_ptr_array_find(builds, b, NULL))
        g_ptr_array_add(builds, b);
}

void projected_list(const projected_builds *p, GPtrArray *builds)
{
    list_once(builds, p->of[STAND_IN_PROXY]);
    list_once(builds, p->shell);
    if (p->lean_shell)
        list_once(builds, p->lean_shell);
    for (stand_in which = 0; which < STAND_INS; which++)
        list_once(builds, p->of[which]);
}

static const char *fingerprint_of(const trial *t, const build *b)
{
    g_autofree char *code = profile_fingerprint(t, b);
    return text_intern("%s %s", t->kernel, code);
}

static const contender *find_entered(const trial *t, const projected_builds *p, stand_in which,
                                     const GPtrArray *contenders)
{
    const char *fingerprint = fingerprint_of(t, p->of[which]);
    const contender *found = NULL;
    EACH (contender, c, contenders)
        if (c->fingerprint == fingerprint && (!found || !found->build->doubles_replay))
            found = c;
    return found && (which != STAND_IN_PADDED || found->build->doubles_replay) ? found : NULL;
}

/* NULL unless the padded build's replay is measured in a baseline too. */
static const build *marked_for(const trial *t, const projected_builds *p)
{
    const build *padded = p->of[STAND_IN_PADDED];
    const build *marked = findings_of(t->findings, padded->origin ? padded->origin : padded)->marked;
    return findings_of(t->findings, padded)->doubled && findings_of(t->findings, marked) ? marked : NULL;
}

static const contender *find_build(const GPtrArray *contenders, const build *b)
{
    EACH (contender, c, contenders)
        if (c->build == b)
            return c;
    return NULL;
}

void projected_enter(const trial *t, const projected_builds *p, GPtrArray *contenders)
{
    if (trial_alive(t))
        t->findings->one_chain |= chain_dominates(t, p->shell, p->design);
    for (unsigned i = 0; i < STAND_INS && trial_alive(t); i++) {
        const stand_in which = (STAND_IN_PADDED + i) % STAND_INS;
        if (find_entered(t, p, which, contenders))
            continue;
        const build *b = p->of[which];
        contender *c = contenders_add(contenders, ENTRANT_OF_A_STUDY, b);
        c->label = b->origin ? entrant_name(entrant_of(which)) : mode_name(b->mode);
        c->kernel = t->kernel;
        c->fingerprint = fingerprint_of(t, b);
    }
    const build *marked = trial_alive(t) ? marked_for(t, p) : NULL;
    if (marked && !find_build(contenders, marked)) {
        contender *c = contenders_add(contenders, ENTRANT_OF_A_STUDY, marked);
        c->label = mode_name(marked->mode);
        c->kernel = t->kernel;
    }
    /* Of all the stand-ins, the lean one is nearest to the proposal in length. */
    const contender *lean = trial_alive(t) ? find_entered(t, p, STAND_IN_LEAN, contenders) : NULL;
    EACH (contender, c, contenders)
        c->is_moved |= c == lean || c->entrant <= ENTRANT_OWN_BASELINE || c->entrant == ENTRANT_REAL;
}

static bool cautious_form_bounds(const built_instruction *built)
{
    const instruction *proposed = built->proposed;
    return proposed->cautious.text && !effects_dropped(proposed, instruction_cautious(proposed));
}

static void take_terms(const trial *t, const projected_builds *p, result *r)
{
    projection_terms *terms = &r->terms;
    *terms =
        (projection_terms){chain_cycles(t, p->shell, p->design, SITES_AS_STATED), .only_late = true,
                           .matched = true, .load = findings_of(t->findings, p->of[STAND_IN_PADDED])->load,
                           .doubts = doubts_of(t, p->of[STAND_IN_PADDED])};
    terms->doubts.borrowed = doubts_borrowed(t, p->of[STAND_IN_LEAN]);
    terms->whole_borrows = doubts_borrowed(t, p->of[STAND_IN_PADDED]) > terms->doubts.borrowed;
    bool all_stated = true, all_cautious = true;
    g_array_set_size(r->assumptions, 0);
    EACH_VALUE (built_instruction, built, p->design->instructions) {
        const double runs = profile_runs_of(t, p->shell, built->proposed->name);
        if (runs == 0)
            continue;
        g_array_append_vals(r->assumptions, (assumption[]){blueprint_assumption(p->blueprint, built)}, 1);
        all_stated &= built->from_hardware;
        all_cautious &= !built->from_hardware && cautious_form_bounds(built);
        terms->only_late &= built->only_late;
        terms->matched &= built->matched;
        terms->unit_is_idle |= built->asked.unit_is_idle;
        if (built->from_hardware)
            terms->throughput = fmax(terms->throughput, runs * built->asked.throughput);
    }
    terms->slow_end = all_stated ? SLOW_END_PADDED : all_cautious ? SLOW_END_CAUTIOUS : SLOW_END_EITHER;
    terms->lean_chain = terms->matched ? terms->chain : chain_cycles(t, p->shell, p->design, SITES_AS_LEAN);
    terms->padded_chain =
        terms->matched ? terms->chain : chain_cycles(t, p->shell, p->design, SITES_AS_PADDED);
    terms->throughput /= fmax(1, t->program.at_once);
}

void projected_take(const trial *t, const projected_builds *p, const GPtrArray *contenders, result *r)
{
    for (stand_in which = 0; which < STAND_INS; which++)
        result_set_samples(r, entrant_of(which), find_entered(t, p, which, contenders)->samples);
    result_set_samples(r, ENTRANT_DOUBLED_REPLAY, find_entered(t, p, STAND_IN_PADDED, contenders)->doubled);
    take_terms(t, p, r);
    const contender *marked = find_build(contenders, marked_for(t, p));
    result_set_samples(r, ENTRANT_MARKED, marked ? marked->unreplayed : NULL);
    result_set_samples(r, ENTRANT_MARKED_REPLAYED, marked ? marked->samples : NULL);
    result_set_samples(r, ENTRANT_MARKED_DOUBLED, marked ? marked->doubled : NULL);
    r->terms.marked_serves =
        bounds_try_marked(result_projected(r)) &&
        !(result_time(r, ENTRANT_MARKED) > LIKE_THE_BASELINE * result_time(r, result_faster_sequence(r)));
    const replay_choice *replay = &findings_of(t->findings, p->of[STAND_IN_PADDED])->replay;
    g_ptr_array_unref(profile_sites(t, p->shell, &r->replay.uses));
    r->replay.runs = replay->runs;
    r->replay.forced = replay->forced;
    r->replay.line = replay->line;
    r->terms.doubts.misplaced = find_entered(t, p, STAND_IN_LEAN, contenders)->luck;
    EACH (contender, c, contenders)
        if (c->entrant == (t->measures_error ? ENTRANT_REAL : result_best_baseline(t->result)))
            r->terms.doubts.misplaced_today = c->luck;
}
