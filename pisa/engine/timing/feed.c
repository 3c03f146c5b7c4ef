#include "pisa/engine/timing/feed.h"
#include "pisa/engine/verdict.h"
#include "pisa/toolchain/make.h"
#include "base/support/system/files.h"
#include "base/support/progress.h"
#include <math.h>

enum { MAX_SETS = 4096 };

/* One set serves only to warm up. */
unsigned feed_sets(const trial *t)
{
    if (t->emulation->program->has_main)
        return 1;
    if (isfinite(t->findings->fewest_steps))
        return 1 + (unsigned)fmin(fmax(ceil((double)UNLEARNABLE_STEPS / t->findings->fewest_steps),
                                       t->findings->rare.sets),
                                  MAX_SETS);
    return t->findings->changes_inputs ? 2 : 1;
}

static bool trace_the_rest(trial *t, const GPtrArray *correct, GError **error)
{
    g_autoptr(GPtrArray) builds = g_ptr_array_new();
    EACH (contender, c, correct)
        g_ptr_array_add(builds, (void *)c->build);
    if (!builds_trace(builds, error))
        return false;
    EACH (contender, c, correct) {
        if (!trial_alive(t) || (c->entry == ENTRY_RUN && findings_of(t->findings, c->build)))
            continue;
        g_autoptr(job) j = job_new(t, TASK_COUNT);
        job_add(j, *c, true);
        if (!jobs_run(&j, 1, error))
            return false;
        if (verdict_accept(j))
            findings_add_path(t->findings, c->build, &j->answer);
    }
    return true;
}

/* A job that dies has shown that the kernel's state does not fit copied inputs. */
static bool try_pool(trial *t, const GPtrArray *correct, feed_plan *plan, GError **error)
{
    progress("preparing inputs for %s at n = %zu", t->kernel, t->size);
    g_autofree char *path = scratch_path("pool");
    plan->pool = text_keep(path);
    g_autoptr(job) j = job_new(t, TASK_POOL);
    j->request.feed = *plan;
    EACH (contender, c, correct)
        job_add(j, *c, true);
    if (!jobs_run(&j, 1, error))
        return false;
    plan->kind = j->answered && !j->answer.refusal ? j->answer.feed : FEED_PREPARED;
    return true;
}

bool feed_plan_for(trial *t, const GPtrArray *contenders, feed_plan *plan, GError **error)
{
    *plan = (feed_plan){FEED_SAME, 1};
    if (!trial_alive(t) || g_hash_table_size(t->findings->builds) == 0 || t->emulation->program->has_main)
        return true;
    g_autoptr(GPtrArray) correct = g_ptr_array_new();
    EACH (contender, c, contenders)
        if (!build_is_projected(c->build) && c->entrant != ENTRANT_REAL_AGAIN)
            g_ptr_array_add(correct, c);
    if (!trace_the_rest(t, correct, error))
        return false;
    /* Work that the kernel's own state brings on is only seen in calls that follow each other undisturbed. */
    const audit_findings *found = t->findings;
    if (found->rare.period > 0 && found->least_feed == FEED_SAME && !found->changes_inputs &&
        !found->follows_inputs) {
        plan->period = found->rare.period;
        return true;
    }
    *plan = (feed_plan){found->least_feed, feed_sets(t)};
    if (!trial_alive(t) || plan->sets == 1 || plan->kind == FEED_PREPARED)
        return true;
    return try_pool(t, correct, plan, error);
}
