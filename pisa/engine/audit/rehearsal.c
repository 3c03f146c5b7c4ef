#include "pisa/engine/audit/rehearsal.h"
#include "base/support/progress.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/timing/feed.h"
#include "pisa/engine/verdict.h"
#include "pisa/estimate/constants.h"
#include "pisa/toolchain/link.h"

static bool replays(const build_findings *found)
{
    return found->replay.cost > 0;
}

static bool link_twins(trial *t, const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) plans = LIST_NEW(replay_plan_free);
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    EACH (build, b, builds) {
        build_findings *found = findings_of(t->findings, b);
        if (!replays(found))
            continue;
        g_clear_pointer(&found->replaying, image_free);
        g_clear_pointer(&found->doubled, image_free);
        replay_plan *plan = replay_plan_new(b, &found->replay.places, found->counts);
        g_ptr_array_add(plans, plan);
        g_array_append_val(orders, ((link_order){b, LINK_REPLAYING, plan, &found->replaying}));
        found->load = replay_plan_load(plan);
        if (found->load.at_stake <= SLIGHT_REPLAY * profile_work(t, b).instructions)
            found->load = (replay_load){0};
        else if (b->doubles_replay)
            g_array_append_val(orders, ((link_order){b, LINK_REPLAYING_DOUBLED, plan, &found->doubled}));
    }
    return link_all(orders, error);
}

/* A twin replays as its origin does. */
static GPtrArray *rehearse(trial *t, const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) jobs = LIST_NEW(job_free);
    if (!link_twins(t, builds, error))
        return NULL;
    EACH (build, b, builds) {
        const build_findings *found = findings_of(t->findings, b);
        if (b->origin || !replays(found))
            continue;
        progress("recording %s at n = %zu", t->kernel, t->size);
        job *j = job_new(t, TASK_REHEARSE);
        j->request.feed.kind = feed_sets(t) > 1 ? FEED_RESTORED : FEED_SAME;
        job_add(j, contender_of(ENTRANT_EMULATION, t->emulation), false);
        job_add_copy(j, (contender){ENTRANT_OF_A_STUDY, mode_name(b->mode), b, ENTRY_RUN}, found->replaying,
                     true);
        g_ptr_array_add(jobs, j);
    }
    return jobs->len == 0 || jobs_run((job **)jobs->pdata, jobs->len, error) ? g_steal_pointer(&jobs) : NULL;
}

static bool all_passed(const GPtrArray *jobs)
{
    EACH (job, j, jobs)
        if (!j->answered || j->answer.refusal || j->answer.mismatches->len > 0)
            return false;
    return true;
}

/* A register further on may also hold a time or an address, which need not repeat where the sites' results
 * do. Gives whether that changes any build. */
static bool go_back_to_sites(trial *t, const GPtrArray *builds)
{
    bool changed = false;
    EACH (build, b, builds) {
        build_findings *found = findings_of(t->findings, b);
        if (!replays(found) || !replay_choice_leaves_sites(&found->replay) || !found->at_sites.possible)
            continue;
        replay_choice_clear(&found->replay);
        found->replay = replay_choice_share(&found->at_sites);
        t->result->values = VALUES_REPLAYED;
        changed = true;
    }
    return changed;
}

bool trial_rehearse(trial *t, const GPtrArray *builds, GError **error)
{
    if (!trial_alive(t))
        return true;
    g_autoptr(GPtrArray) jobs = rehearse(t, builds, error);
    if (jobs && !all_passed(jobs) && go_back_to_sites(t, builds)) {
        g_ptr_array_unref(jobs);
        jobs = rehearse(t, builds, error);
    }
    if (!jobs)
        return false;
    EACH (job, j, jobs)
        if (trial_alive(t) && verdict_accept(j))
            t->findings->least_feed = MAX(t->findings->least_feed, j->answer.feed);
    return true;
}
