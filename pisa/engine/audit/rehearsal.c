#include "pisa/engine/audit/rehearsal.h"
#include "pisa/engine/timing/feed.h"
#include "pisa/engine/verdict.h"
#include "pisa/toolchain/link.h"
#include "base/support/progress.h"

static bool link_twins(trial *t, const GPtrArray *builds, GArray *orders, GError **error)
{
    g_autoptr(GPtrArray) plans = LIST_NEW(replay_plan_free);
    EACH (build, b, builds) {
        build_findings *found = findings_of(t->findings, b);
        if (found->outputs->len == 0)
            continue;
        replay_plan *plan = replay_plan_new(b, found->outputs, found->counts);
        g_ptr_array_add(plans, plan);
        g_array_append_val(orders, ((link_order){b, LINK_REPLAYING, plan, &found->replaying}));
        found->load = replay_plan_load(plan);
        if (b->doubles_replay)
            g_array_append_val(orders, ((link_order){b, LINK_REPLAYING_DOUBLED, plan, &found->doubled}));
    }
    return link_all(orders, error);
}

bool trial_rehearse(trial *t, const GPtrArray *builds, GError **error)
{
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    if (trial_alive(t) && !link_twins(t, builds, orders, error))
        return false;
    if (orders->len == 0)
        return true;
    progress("recording %s at n = %zu", t->kernel, t->size);
    g_autoptr(GPtrArray) jobs = LIST_NEW(job_free);
    EACH_VALUE (link_order, order, orders) {
        if (order->build->origin) /* it replays as its origin does */
            continue;
        job *j = job_new(t, TASK_REHEARSE);
        const contender replaying = {ENTRANT_OF_A_STUDY, mode_name(order->build->mode), order->build,
                                     ENTRY_RUN};
        j->request.feed.kind = feed_sets(t) > 1 ? FEED_RESTORED : FEED_SAME;
        job_add(j, contender_of(ENTRANT_EMULATION, t->emulation), false);
        job_add_copy(j, replaying, *order->library, true);
        g_ptr_array_add(jobs, j);
    }
    if (jobs->len > 0 && !jobs_run((job **)jobs->pdata, jobs->len, error))
        return false;
    EACH (job, j, jobs)
        if (trial_alive(t) && verdict_accept(j))
            t->findings->least_feed = MAX(t->findings->least_feed, j->answer.feed);
    return true;
}
