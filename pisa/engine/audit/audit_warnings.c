#include "pisa/engine/audit/audit_warnings.h"
#include "pisa/engine/audit/profile.h"

static const double TOO_FEW_LINES = 1.5;

/* Of the turns in one call that cannot be foretold: how many matter, and how many no predictor can learn. */
static const double FEW_SURPRISES = 50, IRREGULAR_SHARE = 0.02, LEARNT_BRANCHES = 30000;

static void judge_stand_ins(trial *t, const build *b, const runner_answer *answer)
{
    const double stand_ins = answer->lines[0], truth = answer->lines[1];
    if (b->doubles_replay && truth > TOO_FEW_LINES * stand_ins)
        warning_add(
            t->result->warnings, "footprint",
            "In %s the stand-ins touch only %.0f%% of the cache lines that the instructions would, so the "
            "figure leaves out the rest of those accesses and their misses. Write a proxy that goes to the "
            "same addresses, such as a gather, and give no 'hardware'.",
            t->kernel, 100 * stand_ins / truth);
    if (answer->denormals.stand_ins && answer->denormals.met)
        warning_add(
            t->result->warnings, "denormals",
            "%s meets denormals, so its stand-ins cannot be shielded from them, and may be slowed by numbers "
            "that the real instruction would not see. Keep its data away from zero.",
            t->kernel);
}

static void judge_path(trial *t, const build *b, const runner_answer *answer)
{
    const double surprises = (double)answer->path.surprises;
    const bool irregular =
        surprises > FEW_SURPRISES && surprises > IRREGULAR_SHARE * profile_work(t, b).blocks;
    if (irregular && surprises < LEARNT_BRANCHES && !answer->path.follows_inputs && !b->program->has_main)
        warning_add(
            t->result->warnings, "learnt-branches",
            "%s branches irregularly, but in the same way whatever pisa puts in its inputs, so the branch "
            "predictor may learn it by heart. Let the words in d->in choose its data, or give it far more.",
            t->kernel);
    if (answer->path.garbage_spreads)
        warning_add(t->result->warnings, "spreading",
                    "Each call of %s leaves results in new places, so the audit cannot rule out that they "
                    "steer a later "
                    "one. They cannot be timed as garbage.",
                    t->kernel);
}

static void compare_inlining(trial *t, const build *first, const build *b)
{
    const double calls = profile_work(t, first).calls - profile_work(t, b).calls;
    if (ABS(calls) > 4 + (double)t->result->units / 256)
        warning_add(t->result->warnings, "inlining",
                    "The %s and %s builds make different numbers of calls, so the compiler "
                    "inlined them differently and that is in the figure. Mark helpers always_inline.",
                    mode_name(first->mode), mode_name(b->mode));
}

void audit_warn(trial *t, const build *first, const build *b, const runner_answer *answer)
{
    compare_inlining(t, first, b);
    judge_stand_ins(t, b, answer);
    judge_path(t, b, answer);
}
