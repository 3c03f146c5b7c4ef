#include "proxies/hardware/choice.h"
#include "proxies/operand.h"
#include <math.h>

static const double EXACT = 0.01;

/* What each kind of excess counts for, against a cycle of latency. */
static const double WORK_COST = 1, COPY_COST = 0.1, IDLE_COST = 0.2, OTHER_UNIT_COST = 0.15;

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
    unsigned sources = 0;
    EACH (operand, item, k->proposed->operands)
        sources += operand_is_source(item);
    const bool crosses = primary && p->part->to == primary->type->kind && p->part->to != k->main.kind;
    return p->bank.kind == k->main.kind && (crosses || kit_suits(k, p)) &&
           (sources == 2 || !(p->part->flags & PART_IDIOM));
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
            const bool joins_after = primary && kit_suits(k, core);
            for (unsigned late = 0;
                 can_be_core(k, asked, core, primary) && late < (joins_after ? MAX(sources, 1) : 1); late++)
                g_array_append_val(all, ((recipe){core, primary, late}));
        }
    return all;
}

static double excess_cost(const recipe_fit *fit)
{
    return fit->more_latency + fit->uneven_latency + WORK_COST * fit->more_work + fit->glue +
           COPY_COST * fit->copies + IDLE_COST * fit->idle;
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

static recipe choose_lean(const kit *k, const demand *asked, const GArray *all)
{
    recipe best = {.lean = true};
    double least = HUGE_VAL;
    EACH_VALUE (recipe, each, all) {
        const recipe lean = {each->core, each->primary, .lean = true};
        if (each->late > 0 || each->core->throughput > asked->throughput + EXACT)
            continue;
        const recipe_fit fit = recipe_write(k, asked, &lean, (emphasis){0}, NULL);
        const double cost = fit.less_latency + WORK_COST * fit.less_work + COPY_COST * fit.copies +
                            IDLE_COST * fit.idle + unit_cost(k, asked, each->core);
        if (fit.more_latency < EXACT && fit.glue == 0 && cost < least - 1e-6) {
            best = lean;
            least = cost;
        }
    }
    return best;
}

bool choice_make(const kit *k, const demand *asked, choice *into)
{
    g_autoptr(GArray) all = candidates(k, asked);
    g_autoptr(GArray) costs = VALUES_NEW(double);
    double least = HUGE_VAL;
    EACH_VALUE (recipe, each, all) {
        const recipe_fit fit = recipe_write(k, asked, each, (emphasis){0}, NULL);
        const double cost =
            fit.less_latency < EXACT && fit.steps <= LIMIT_STAND_IN_STEPS ? excess_cost(&fit) : HUGE_VAL;
        g_array_append_val(costs, cost);
        if (cost + unit_cost(k, asked, each->core) < least - 1e-6) {
            least = cost + unit_cost(k, asked, each->core);
            *into = (choice){*each, .elsewhere = *each, .fit = fit};
        }
    }
    if (isinf(least))
        return false;
    into->lean = choose_lean(k, asked, all);
    least = excess_cost(&into->fit) + EXACT;
    for (unsigned i = 0; i < all->len && !ports_are_known(k, asked, &into->padded); i++) {
        const recipe *other = &g_array_index(all, recipe, i);
        if (!(other->core->part->units & into->padded.core->part->units) &&
            g_array_index(costs, double, i) < least) {
            into->elsewhere = *other;
            least = g_array_index(costs, double, i);
        }
    }
    return true;
}
