#include "pisa/engine/timing/placement.h"
#include "base/support/progress.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/verdict.h"
#include <math.h>

enum { PLACES = 4, BYTES_APART = 16, COPIES_IN_A_RACE = 6, HEATS = 3 };

static const double HEAT_SECONDS = 0.008;

/* Another place must be this much quicker than the compiler's, in every heat, to be taken. */
static const double CLEARLY_QUICKER = 1.03;

/* In instructions. Where the blocks are longer than this, one more cache line is lost among them. */
static const double LONG_BLOCK = 96;

GArray *copies_of(const trial *t, const GPtrArray *contenders)
{
    GArray *copies = VALUES_NEW(timed_copy);
    EACH (contender, c, contenders) {
        const build_findings *found = findings_of(t->findings, c->build);
        if (found && found->replaying)
            g_array_append_val(copies, ((timed_copy){c, LINK_REPLAYING, found->replaying, c->samples}));
        else
            g_array_append_val(copies, ((timed_copy){c, LINK_TIMED, c->build->timed, c->samples}));
        if (found && found->doubled)
            g_array_append_val(copies, ((timed_copy){c, LINK_REPLAYING_DOUBLED, found->doubled, c->doubled}));
    }
    return copies;
}

void copy_enter(job *j, const timed_copy *copy)
{
    job_add_copy(j, *copy->contender, copy->library, copy->kind != LINK_TIMED);
    j->request.pinned &= !copy->contender->threads;
}

typedef struct {
    timed_copy *copy;
    image *at[PLACES];
    double gain[PLACES]; /* over the first, in the heat where that was least */
} entry;

/* A whole program's code lies where its own build puts it. */
static bool may_depend_on_place(const trial *t, const build *b)
{
    const work_done work = profile_work(t, b);
    return !b->program->has_main && work.instructions - work.in_sites < LONG_BLOCK * work.blocks;
}

static bool link_places(const trial *t, GArray *entries, GPtrArray *owner, GError **error)
{
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    g_autoptr(GPtrArray) plans = LIST_NEW(replay_plan_free);
    EACH_VALUE (entry, e, entries) {
        const build *b = e->copy->contender->build;
        const build_findings *found = findings_of(t->findings, b);
        replay_plan *plan =
            e->copy->kind == LINK_TIMED ? NULL : replay_plan_new(b, found->outputs, found->counts);
        if (plan)
            g_ptr_array_add(plans, plan);
        for (unsigned place = 1; place < PLACES; place++)
            g_array_append_val(orders,
                               ((link_order){b, e->copy->kind, plan, &e->at[place], place * BYTES_APART}));
    }
    if (!link_all(orders, error))
        return false;
    EACH_VALUE (link_order, order, orders)
        g_ptr_array_add(owner, *order->library);
    return true;
}

static bool run_heat(trial *t, entry *entries, unsigned count, feed_plan feed, unsigned heat, GError **error)
{
    g_autoptr(job) j = job_new(t, TASK_TIME);
    j->request.pinned = true;
    j->request.turn = heat;
    j->request.seconds = HEAT_SECONDS;
    j->request.feed = feed;
    for (unsigned i = 0; i < count * PLACES; i++) {
        timed_copy moved = *entries[i / PLACES].copy;
        moved.library = entries[i / PLACES].at[i % PLACES];
        copy_enter(j, &moved);
    }
    if (!jobs_run(&j, 1, error))
        return false;
    if (!verdict_accept(j))
        return true;
    for (unsigned i = 0; i < count * PLACES; i++) {
        const double *times = &g_array_index(j->answer.quiet, double, i - i % PLACES);
        double *gain = &entries[i / PLACES].gain[i % PLACES];
        *gain = fmin(heat > 0 ? *gain : HUGE_VAL, times[0] / times[i % PLACES]);
    }
    return true;
}

static unsigned best_place(const entry *e)
{
    unsigned best = 0;
    for (unsigned place = 1; place < PLACES; place++)
        best = e->gain[place] > fmax(e->gain[best], CLEARLY_QUICKER) ? place : best;
    return best;
}

/* Only those that may yet move go on to the next heat. */
static bool race(trial *t, GArray *entries, feed_plan feed, GError **error)
{
    for (unsigned heat = 0; heat < HEATS; heat++) {
        for (unsigned first = 0; first < entries->len && trial_alive(t); first += COPIES_IN_A_RACE)
            if (!run_heat(t, &g_array_index(entries, entry, first),
                          MIN(COPIES_IN_A_RACE, entries->len - first), feed, heat, error))
                return false;
        for (unsigned i = entries->len; i-- > 0;)
            if (best_place(&g_array_index(entries, entry, i)) == 0)
                g_array_remove_index(entries, i);
    }
    return true;
}

bool copies_place(trial *t, GArray *copies, feed_plan feed, GPtrArray *owner, GError **error)
{
    g_autoptr(GArray) entries = VALUES_NEW(entry);
    EACH_VALUE (timed_copy, copy, copies) {
        copy->contender->luck = 0;
        if (trial_alive(t) && may_depend_on_place(t, copy->contender->build))
            g_array_append_val(entries, ((entry){copy, {copy->library}}));
    }
    progress("placing the code of %s", t->kernel);
    if (!link_places(t, entries, owner, error) || !race(t, entries, feed, error))
        return false;
    EACH_VALUE (entry, e, entries) {
        e->copy->library = e->at[best_place(e)];
        if (e->copy->kind != LINK_REPLAYING_DOUBLED)
            e->copy->contender->luck = e->gain[best_place(e)] - 1;
    }
    return true;
}
