#include "pisa/engine/audit/audit.h"
#include "pisa/engine/audit/doubts.h"
#include "pisa/engine/audit/rehearsal.h"
#include "pisa/engine/audit/fairness.h"
#include "pisa/engine/audit/harmless.h"
#include "pisa/engine/timing/feed.h"
#include "pisa/engine/verdict.h"
#include "pisa/toolchain/make.h"
#include "base/support/progress.h"

enum { LONG_RUN_USES = 1 << 23, SAMPLED_USES = 1 << 20 };

static job *audit_job(trial *t, const build *b)
{
    job *j = job_new(t, build_is_projected(b) ? TASK_AUDIT : TASK_COUNT);
    const contender traced = {ENTRANT_OF_A_STUDY, mode_name(b->mode), b, ENTRY_RUN};
    if (build_is_projected(b)) {
        j->request.trace.rare = t->findings->rare;
        g_array_append_vals(j->request.trace.steps, b->steps->data, b->steps->len);
        job_use_constants(j, b);
        job_add(j, contender_of(ENTRANT_EMULATION, t->emulation), false);
    }
    job_add(j, traced, true);
    return j;
}

static void refuse_garbage(trial *t, const build *b)
{
    static const char *const ROLES[] = {
        [STEER_BRANCH] = "decides a branch",
        [STEER_ADDRESS] = "decides an address",
        [STEER_OPERAND] = "reaches an instruction whose time varies",
        [STEER_CALL] = "reaches code that pisa did not build",
    };
    const steer *first = t->result->steers->len ? &g_array_index(t->result->steers, steer, 0) : NULL;
    const char *place = first ? first->source_line : NULL;
    t->result->failed_build = mode_name(b->mode);
    t->result->source_line = place;
    result_refuse(
        t->result, RESULT_CONTROL_FLOW, STATUS_KERNEL,
        "%s: in %s, the result of a proposed instruction %s%s, so on garbage the %s build would do other "
        "work than the real thing. Leave out --values garbage, and the true values are replayed.",
        place ? place : b->program->path, t->kernel, first ? ROLES[first->kind] : "may steer a later call",
        place ? " here" : "", mode_name(b->mode));
}

static replay_choice choose_places(const trial *t, const build *b, const runner_answer *answer)
{
    if (t->options->values == CHOOSE_REPLAYED)
        return places_choose(b, answer, PLACES_ALL_SITES);
    if (t->replays_at_sites)
        return places_choose(b, answer, PLACES_AT_SITES);
    const bool seen_all =
        b->program->has_main ? t->program.lanes <= 1 : !answer->path.varies && feed_sets(t) <= 2;
    return places_choose(b, answer, seen_all ? PLACES_OR_FORCED : PLACES_ANYWHERE);
}

/* `scale` is how many times as long the whole run is. */
static void judge_recording(const trial *t, const replay_choice *choice, double scale)
{
    if (!choice->possible)
        result_refuse(
            t->result, RESULT_SKIPPED, STATUS_INPUT,
            "%s: %s cannot run: the memory that an instruction writes must be replayed, which needs an "
            "emulation that makes its own stores, to at most %d words at each use. Split the "
            "instruction, or simplify that.",
            t->result->file, t->kernel, LIMIT_REPLAYED_WORDS);
    else if (choice->bytes * scale > (double)LIMIT_RECORDING_BYTES)
        result_refuse(t->result, RESULT_SKIPPED, STATUS_INPUT, "%s: %s cannot run: " RECORDING_TOO_LONG,
                      t->result->file, t->kernel, LIMIT_RECORDING_BYTES / MIB);
}

static void take_steers(trial *t, const build *b, const runner_answer *answer, build_findings *found)
{
    result *r = t->result;
    if (t->options->values == CHOOSE_GARBAGE) /* it asks that nothing steer, however harmlessly */
        EACH_VALUE (step_habits, habits, answer->habits)
            *habits = (step_habits){0};
    g_autofree uint8_t *kinds = g_new0(uint8_t, b->steps->len + 1);
    EACH_VALUE (value_flow, f, answer->flows)
        if (flow_steers(b, f, answer) && f->role != ROLE_DOUBT)
            kinds[origin_step(f->to)] |= (uint8_t)(1U << flow_kind(f));
    for (unsigned step = 0; step < b->steps->len; step++)
        for (steer_kind kind = 0; kind < STEER_KINDS; kind++)
            if (kinds[step] >> kind & 1)
                result_add_steer(r, (steer){kind, ((const piece *)b->step_pieces->pdata[step])->place});
    found->replay = choose_places(t, b, answer);
    found->at_sites = replay_choice_leaves_sites(&found->replay) ? places_choose(b, answer, PLACES_AT_SITES)
                                                                 : replay_choice_share(&found->replay);
    if (found->replay.possible && !found->replay.restores) {
        r->values = MAX(r->values, VALUES_GARBAGE);
    } else if (t->options->values == CHOOSE_GARBAGE) {
        refuse_garbage(t, b);
    } else {
        r->values = VALUES_REPLAYED;
        judge_recording(t, &found->replay, 1);
    }
}

static void refuse_threads(const trial *t, const program *p)
{
    result_refuse(
        t->result, RESULT_CONTROL_FLOW, STATUS_KERNEL,
        p->has_main ? "%s: %s runs on a thread that pisa did not see start, and so cannot follow. Start its "
                      "threads with pthread_create, and let the executable export that name."
                    : "%s: %s runs on several threads, which a kernel's short turns cannot time. Give it "
                      "a main of its own, or project one thread's work and scale that with 'pisa sol'.",
        p->path, t->kernel);
}

/* What a program prints is all but sure to come from its results, and the audit would see that only at its
 * end, after a hundred times as long as a run takes. */
static void refuse_long_recording(const trial *t)
{
    enum { LEAST_BYTES = 4 };
    const result *r = t->result;
    if (r->check.whole_program && !r->functions && r->check.compared != COMPARED_NOTHING &&
        t->options->values != CHOOSE_GARBAGE && t->uses > LIMIT_RECORDING_BYTES / LEAST_BYTES)
        result_refuse(
            t->result, RESULT_SKIPPED, STATUS_INPUT,
            "%s: one run has %.3g results of proposed instructions, which would pass the limit of %zu MiB "
            "on replay. Give it less work; or name a --function, after whose last call nothing is "
            "replayed; or give --values garbage, if no output depends on them.",
            r->file, (double)t->uses, LIMIT_RECORDING_BYTES / MIB);
}

/* Counting is quick, so a first job that only counts looks far. The audits then follow it to what it found.
 */
static bool look_for_rare_work(GPtrArray *jobs, GError **error)
{
    job *first = jobs->len > 0 ? jobs->pdata[0] : NULL;
    if (!first || first->request.task != TASK_COUNT)
        return true;
    g_ptr_array_remove_index(jobs, 0);
    if (!jobs_run(&first, 1, error))
        return false;
    EACH (job, j, jobs)
        j->request.trace.rare = first->answer.path.rare;
    return true;
}

/* Tracing is slow, so a long run that would be refused for its recording is judged by its start. */
static bool try_a_sample(trial *t, const GPtrArray *builds, GError **error)
{
    EACH (build, b, builds) {
        if (t->uses < LONG_RUN_USES || t->options->values == CHOOSE_GARBAGE || !build_is_projected(b))
            continue;
        g_autoptr(job) j = audit_job(t, b);
        j->request.trace.sample = SAMPLED_USES;
        if (!jobs_run(&j, 1, error))
            return false;
        if (!verdict_accept(j) || !j->answer.path.sampled)
            return true;
        g_auto(replay_choice) choice = choose_places(t, b, &j->answer);
        judge_recording(t, &choice, (double)t->uses / (double)SAMPLED_USES);
        return true;
    }
    return true;
}

static bool run_jobs(GPtrArray *jobs, GError **error)
{
    g_autoptr(GPtrArray) rest = g_ptr_array_copy(jobs, NULL, NULL);
    g_ptr_array_set_free_func(rest, NULL);
    return look_for_rare_work(rest, error) &&
           (rest->len == 0 || jobs_run((job **)rest->pdata, rest->len, error));
}

static bool audit_compiled(trial *t, const GPtrArray *builds, GError **error)
{
    progress("auditing %s at n = %zu", t->kernel, t->size);
    if (!builds_trace(builds, error) || !try_a_sample(t, builds, error))
        return false;
    if (!trial_alive(t))
        return true;
    g_autoptr(GPtrArray) jobs = LIST_NEW(job_free);
    EACH (build, b, builds)
        g_ptr_array_add(jobs, audit_job(t, b));
    if (!run_jobs(jobs, error))
        return false;
    for (unsigned i = 0; i < jobs->len && trial_alive(t); i++) {
        const job *j = jobs->pdata[i];
        build *b = builds->pdata[i];
        if (j->answer.path.unseen_thread) {
            refuse_threads(t, b->program);
        } else if (verdict_accept(j)) {
            build_findings *found = findings_add(t->findings, b, &j->answer);
            if (build_is_projected(b)) {
                take_steers(t, b, &j->answer, found);
                fairness_judge(t, b);
            }
            doubts_judge(t, b, &j->answer);
        }
    }
    return true;
}

static bool audit_all(trial *t, const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) compiled = g_ptr_array_new();
    EACH (build, b, builds)
        if (!b->origin)
            g_ptr_array_add(compiled, b);
    if (!audit_compiled(t, compiled, error))
        return false;
    EACH (build, b, builds)
        if (b->origin && trial_alive(t))
            findings_add_twin(t->findings, b);
    return trial_rehearse(t, builds, error);
}

/* What becomes of the marked build does not befall the trial, which can do without. */
static bool audit_marked(trial *t, const build *like, GError **error)
{
    g_autoptr(result) apart = result_branch(t->result);
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    trial beside = *t;
    beside.result = apart;
    beside.measures_error = true;
    beside.replays_at_sites = !replay_choice_leaves_sites(&findings_of(t->findings, like)->replay);
    build *marked = build_add_marked(t->findings->marked, like);
    g_ptr_array_add(one, marked);
    if (!builds_make(one, error) || !audit_all(&beside, one, error))
        return false;
    findings_of(t->findings, like)->marked = marked;
    if (!trial_alive(&beside) || !findings_of(t->findings, marked)->doubled)
        findings_drop(t->findings, marked);
    return true;
}

bool trial_audit(trial *t, const GPtrArray *builds, GError **error)
{
    if (trial_alive(t))
        refuse_long_recording(t);
    if (!trial_alive(t))
        return true;
    if (!audit_all(t, builds, error))
        return false;
    EACH (build, b, builds) {
        const build *compiled = b->origin ? b->origin : b;
        if (trial_alive(t) && findings_of(t->findings, b)->doubled &&
            !findings_of(t->findings, compiled)->marked && !audit_marked(t, compiled, error))
            return false;
    }
    t->result->check.audited = trial_alive(t);
    return true;
}
