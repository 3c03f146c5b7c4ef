#include "proxies/hardware/choice.h"
#include "proxies/operand.h"
#include <math.h>

static const double EXACT = 0.01;

/* In uses of the core. Throughputs are not measured more finely. */
static const double MATCHING_WORK = 0.16;

/* What each kind of excess counts for, against a cycle of latency. */
static const double WORK_COST = 1, COPY_COST = 0.1, IDLE_COST = 0.2, OTHER_UNIT_COST = 0.15,
                    OPERATION_COST = 0.5;

/* A copy may take time that the proposal would not, and then the lean stand-in is no bound. */
static const double LEAN_COPY_COST = 10;

/* A second padded stand-in may have this much more excess than the first. */
static const double NEARLY_AS_GOOD = 1;

/* Ports and operations are measured for this many of the nearest cores. */
enum { EXAMINED = 8 };

static bool is_on(const measured_part *p, hardware_unit which)
{
    return p->part->units & ON(which);
}

static bool can_be_core(const kit *k, const demand *asked, const measured_part *p, const operand *primary)
{
    if (asked->on == UNIT_LOAD || asked->on == UNIT_STORE) {
        EACH (operand, item, k->proposed->operands)
            if (item->memory == (asked->on == UNIT_LOAD ? MEMORY_READ : MEMORY_WRITE))
                return p == kit_access(k, item, asked->on);
        return false;
    }
    const bool crosses = primary && p->part->to == primary->type->kind && p->part->to != k->main.kind;
    return p->bank.kind == k->main.kind && (crosses || kit_suits(k, p));
}

static bool has_the_figures(const demand *asked, const measured_part *p)
{
    return p->latency >= demand_shortest(asked) - EXACT &&
           p->throughput >= asked->throughput * (1 - MATCHING_WORK);
}

/* Every recipe that could be written, as an array of recipe. */
static GArray *candidates(const kit *k, const demand *asked)
{
    g_autoptr(GPtrArray) primaries = g_ptr_array_new();
    unsigned sources = 0;
    EACH (operand, item, k->proposed->operands) {
        sources += operand_is_source(item);
        if (item->role == ROLE_OUTPUT)
            g_ptr_array_add(primaries, item);
    }
    if (primaries->len == 0)
        g_ptr_array_add(primaries, NULL);
    GArray *all = VALUES_NEW(recipe);
    EACH (operand, primary, primaries)
        EACH (measured_part, core, k->usable) {
            if (asked->avoids_matches && has_the_figures(asked, core))
                continue;
            const bool joins_after = primary && kit_suits(k, core);
            for (unsigned late = 0;
                 can_be_core(k, asked, core, primary) && late < (joins_after ? MAX(sources, 1) : 1); late++)
                g_array_append_val(all, ((recipe){core, primary, late}));
        }
    return all;
}

static double excess_cost(const recipe_fit *fit)
{
    return (fit->more_latency + fit->lateness) / 2 + WORK_COST * fit->more_work + fit->glue +
           COPY_COST * fit->copies + IDLE_COST * fit->idle + OPERATION_COST * fit->more_operations;
}

/* A unit that is on every port may be imitated on any. */
static double unit_cost(const kit *k, const demand *asked, const measured_part *core)
{
    if (is_on(core, asked->on))
        return 0;
    bool has_own = false;
    EACH (measured_part, p, k->usable)
        has_own |= p->bank.kind == k->main.kind && is_on(p, asked->on);
    return !has_own || x86_unit_is_everywhere(asked->on, k->main.kind) ? OTHER_UNIT_COST : HUGE_VAL;
}

/* Where the plainest instruction on the unit has the figures that are asked, its ports are the proposal's. */
static bool ports_are_known(const kit *k, const demand *asked, const recipe *padded)
{
    const measured_part *plain = kit_plainest(k, asked->on, padded->core->part->to);
    return fabs(plain->throughput - asked->throughput) < EXACT &&
           !(fabs(plain->latency - demand_longest(asked)) > EXACT);
}

/* A core computes one output, and a kernel's chain may run through another. Unless `first` is NULL, this
 * gives a core for some other output than that one's; or else that one again, on any inputs that it drops. */
static recipe choose_lean(const kit *k, const demand *asked, const GArray *all, const recipe *first)
{
    recipe best = first ? *first : (recipe){.lean = true};
    best.from_first = first && first->core && recipe_write(k, asked, first, NULL).absent > 0;
    double least = HUGE_VAL;
    EACH_VALUE (recipe, each, all) {
        const recipe lean = {each->core, each->primary, .lean = true};
        if (each->late > 0 || each->core->throughput > asked->throughput + EXACT ||
            (first && each->primary == first->primary))
            continue;
        const recipe_fit fit = recipe_write(k, asked, &lean, NULL);
        const double cost = fit.less_latency + WORK_COST * fit.less_work + LEAN_COPY_COST * fit.copies +
                            IDLE_COST * fit.idle + unit_cost(k, asked, each->core);
        if (fit.more_latency < EXACT && fit.glue == 0 && fit.more_operations == 0 && cost < least - 1e-6) {
            best = lean;
            least = cost;
        }
    }
    return best;
}

static bool matches(const recipe_fit *fit)
{
    return fit->steps == 1 && excess_cost(fit) < EXACT && fit->less_latency < EXACT &&
           fit->less_work < MATCHING_WORK;
}

static bool same_circuit(const recipe *a, const recipe *b)
{
    return g_strcmp0(a->core->part->same_circuit, b->core->part->same_circuit) == 0;
}

/* Or not known to differ. */
static bool same_ports(const recipe *a, const recipe *b)
{
    return !a->core->examined || !b->core->examined || a->core->ports == b->core->ports;
}

/* All stand-ins share one compilation, so none may take away the load that the first could fold. */
static bool folds_alike(const kit *k, const recipe *first, const recipe *other)
{
    EACH (operand, item, k->proposed->operands)
        if (item->folds && (other->core->part->flags & ~first->core->part->flags & PART_NO_MEMORY))
            return false;
    return true;
}

/* Nothing says on which ports the proposal would run, so up to three instructions that match are timed: for
 * choice, ones whose ports differ. */
static void choose_other_matches(const kit *k, const demand *asked, const GArray *all, choice *c)
{
    stand_in next = STAND_IN_SECOND;
    const recipe *first = &c->of[STAND_IN_PADDED], *second = &c->of[STAND_IN_SECOND];
    for (unsigned i = 0; i < 2 * all->len && next <= STAND_IN_THIRD; i++) {
        const recipe *each = &g_array_index(all, recipe, i < all->len ? i : i - all->len);
        const bool put_off = i < all->len && (same_ports(each, first) || same_ports(each, second));
        if (put_off || each->late > 0 || same_circuit(each, first) || same_circuit(each, second) ||
            !folds_alike(k, first, each) ||
            unit_cost(k, asked, each->core) > unit_cost(k, asked, first->core))
            continue;
        const recipe_fit fit = recipe_write(k, asked, each, NULL);
        if (matches(&fit))
            c->of[next++] = *each;
    }
}

/* Each padded stand-in bounds the time from above, and a core can have delays that no table shows. So the
 * next best with another core is timed too, unless that would take temps from a kernel that the first leaves
 * alone. */
static void choose_other_core(const kit *k, const demand *asked, const GArray *all, const double *costs,
                              choice *c)
{
    const recipe *padded = &c->of[STAND_IN_PADDED];
    double least = excess_cost(&c->fit) + unit_cost(k, asked, padded->core) + NEARLY_AS_GOOD;
    for (unsigned i = 0; i < all->len; i++) {
        const recipe *other = &g_array_index(all, recipe, i);
        const double cost = costs[i] + unit_cost(k, asked, other->core);
        if (cost < least && !same_circuit(other, padded) && folds_alike(k, padded, other) &&
            (c->fit.steps > 1 || recipe_write(k, asked, other, NULL).steps == 1)) {
            c->of[STAND_IN_SECOND] = *other;
            least = cost;
        }
    }
}

/* One that is as near as the padded one, but on other ports. */
static void choose_other_ports(const kit *k, const demand *asked, const GArray *all, const double *costs,
                               choice *c)
{
    const recipe *padded = &c->of[STAND_IN_PADDED];
    const bool on_its_unit = c->matched || is_on(padded->core, asked->on);
    double least = excess_cost(&c->fit) + (on_its_unit ? EXACT : NEARLY_AS_GOOD);
    for (unsigned i = 0; i < all->len && !ports_are_known(k, asked, padded); i++) {
        const recipe *other = &g_array_index(all, recipe, i);
        if (!same_ports(other, padded) && costs[i] < least && folds_alike(k, padded, other)) {
            c->of[STAND_IN_THIRD] = *other;
            least = costs[i];
        }
    }
}

static double cost_of(const kit *k, const demand *asked, const recipe *r)
{
    const recipe_fit fit = recipe_write(k, asked, r, NULL);
    return fit.less_latency < EXACT && fit.steps <= LIMIT_STAND_IN_STEPS ? excess_cost(&fit) : HUGE_VAL;
}

/* `costs` are by candidate. Those on other units come after their equals, but are wanted for their ports. */
static const measured_part *next_to_examine(const kit *k, const demand *asked, const GArray *all,
                                            const double *costs)
{
    const measured_part *next = NULL;
    double least = HUGE_VAL;
    for (unsigned i = 0; i < all->len; i++) {
        const measured_part *core = g_array_index(all, recipe, i).core;
        const double cost = costs[i] + fmin(unit_cost(k, asked, core), OTHER_UNIT_COST);
        if (!core->examined && cost < least - 1e-6) {
            next = core;
            least = cost;
        }
    }
    return next;
}

void choice_examine(gauge *g, const kit *k, const demand *asked)
{
    g_autoptr(GArray) all = candidates(k, asked);
    g_autofree double *costs = g_new(double, all->len);
    for (unsigned i = 0; i < all->len; i++)
        costs[i] = cost_of(k, asked, &g_array_index(all, recipe, i));
    choice so_far;
    if (!choice_make(k, asked, &so_far))
        return;
    const measured_part *chosen[] = {so_far.of[STAND_IN_PADDED].core, so_far.of[STAND_IN_LEAN].core};
    for (unsigned count = 0; count < EXAMINED; count++) {
        const measured_part *next =
            count < G_N_ELEMENTS(chosen) ? chosen[count] : next_to_examine(k, asked, all, costs);
        EACH (measured_part, p, k->usable)
            if (p == next)
                kit_examine(k, g, p);
    }
}

bool choice_make(const kit *k, const demand *asked, choice *into)
{
    g_autoptr(GArray) all = candidates(k, asked);
    g_autofree double *costs = g_new(double, all->len);
    double least = HUGE_VAL;
    *into = (choice){0};
    for (unsigned i = 0; i < all->len; i++) {
        const recipe *each = &g_array_index(all, recipe, i);
        costs[i] = cost_of(k, asked, each);
        if (costs[i] + unit_cost(k, asked, each->core) < least - 1e-6) {
            least = costs[i] + unit_cost(k, asked, each->core);
            const recipe_fit fit = recipe_write(k, asked, each, NULL);
            *into = (choice){.fit = fit, .matched = matches(&fit)};
            for (stand_in which = STAND_IN_PADDED; which < STAND_INS; which++)
                into->of[which] = *each;
        }
    }
    if (!into->of[STAND_IN_PADDED].core)
        return false;
    if (into->matched) {
        choose_other_matches(k, asked, all, into);
    } else {
        into->of[STAND_IN_LEAN] = choose_lean(k, asked, all, NULL);
        into->of[STAND_IN_OTHER_LEAN] = choose_lean(k, asked, all, &into->of[STAND_IN_LEAN]);
        into->earliness = recipe_write(k, asked, &into->of[STAND_IN_LEAN], NULL).less_latency;
        choose_other_core(k, asked, all, costs, into);
    }
    if (into->of[STAND_IN_THIRD].core == into->of[STAND_IN_PADDED].core)
        choose_other_ports(k, asked, all, costs, into);
    return true;
}
