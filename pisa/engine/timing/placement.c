#include "pisa/engine/timing/placement.h"
#include "base/support/progress.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/verdict.h"
#include "pisa/toolchain/link.h"
#include <math.h>

enum { PLACES = 4, BYTES_APART = 16, ENTRIES_IN_A_HEAT = 6, HEATS = 3 };

static const double HEAT_SECONDS = 0.008;

/* Another place must be this much quicker than the compiler's, in every heat, to count. */
static const double CLEARLY_QUICKER = 1.03;

/* In instructions. Where the blocks are longer than this, one more cache line is lost among them. */
static const double LONG_BLOCK = 96;

typedef struct {
    contender *contender;
    replay_plan *plan;   /* or NULL */
    image *at[PLACES];   /* the first is not its own */
    double gain[PLACES]; /* over the first, in the heat where that was least */
} entry;

static void entry_clear(void *data)
{
    entry *e = data;
    g_clear_pointer(&e->plan, replay_plan_free);
    for (unsigned place = 1; place < PLACES; place++)
        g_clear_pointer(&e->at[place], image_free);
}

/* A whole program's code lies where its own build puts it. */
static bool may_depend_on_place(const trial *t, const build *b)
{
    const work_done work = profile_work(t, b);
    return !b->program->has_main && work.instructions - work.in_sites < LONG_BLOCK * work.blocks;
}

static bool link_places(const trial *t, GArray *entries, GError **error)
{
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    EACH_VALUE (entry, e, entries) {
        const build *b = e->contender->build;
        const build_findings *found = findings_of(t->findings, b);
        e->plan = found->replaying ? replay_plan_new(b, &found->replay.places, found->counts) : NULL;
        e->at[0] = found->replaying ? found->replaying : b->timed;
        for (unsigned place = 1; place < PLACES; place++)
            g_array_append_val(orders, ((link_order){b, e->plan ? LINK_REPLAYING : LINK_TIMED, e->plan,
                                                     &e->at[place], place * BYTES_APART}));
    }
    return link_all(orders, error);
}

static bool run_heat(trial *t, entry *entries, unsigned count, feed_plan feed, unsigned heat, GError **error)
{
    g_autoptr(job) j = job_new(t, TASK_TIME);
    j->request.timing.pinned = true;
    j->request.timing.turn = heat;
    j->request.timing.seconds = HEAT_SECONDS;
    j->request.feed = feed;
    for (const entry *e = entries; e < entries + count; e++)
        for (unsigned place = 0; place < PLACES; place++)
            job_add_copy(j, *e->contender, e->at[place], e->plan != NULL);
    if (!jobs_run(&j, 1, error))
        return false;
    if (!verdict_accept(j))
        return true;
    const double *times = (const void *)j->answer.quiet->data;
    for (entry *e = entries; e && e < entries + count; e++, times += PLACES) {
        double *gain = e->gain, most = 1;
        for (unsigned place = 1; place < PLACES; place++) {
            gain[place] = fmin(heat > 0 ? gain[place] : HUGE_VAL, times[0] / times[place]);
            most = fmax(most, gain[place]);
        }
        e->contender->luck = most > CLEARLY_QUICKER ? most - 1 : 0;
    }
    return true;
}

bool placement_try(trial *t, const GPtrArray *contenders, feed_plan feed, GError **error)
{
    g_autoptr(GArray) entries = VALUES_NEW(entry);
    g_array_set_clear_func(entries, entry_clear);
    EACH (contender, c, contenders)
        if (trial_alive(t) && c->is_moved && may_depend_on_place(t, c->build))
            g_array_append_val(entries, ((entry){c}));
    progress("moving the code of %s", t->kernel);
    if (!link_places(t, entries, error))
        return false;
    for (unsigned heat = 0; heat < HEATS; heat++) {
        for (unsigned first = 0; first < entries->len && trial_alive(t); first += ENTRIES_IN_A_HEAT)
            if (!run_heat(t, &g_array_index(entries, entry, first),
                          MIN(ENTRIES_IN_A_HEAT, entries->len - first), feed, heat, error))
                return false;
        for (unsigned i = entries->len; i-- > 0;)
            if (g_array_index(entries, entry, i).contender->luck == 0)
                g_array_remove_index(entries, i);
    }
    return true;
}
