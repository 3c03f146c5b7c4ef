#include "pisa/engine/audit/sequels.h"
#include "pisa/engine/audit/profile.h"

static const double TOO_FEW_LINES = 1.5;

/* Of the turns in one call that cannot be foretold: how many matter, and how many no predictor can learn. */
static const double FEW_SURPRISES = 50, IRREGULAR_SHARE = 0.02, LEARNT_BRANCHES = 30000;

static void judge_stand_ins(trial *t, const build *b, const runner_answer *answer)
{
    const double stand_ins = answer->lines[0], truth = answer->lines[1];
    if (b->doubles_replay && truth > TOO_FEW_LINES * stand_ins)
        WARN(t->result->warnings, WARN_FOOTPRINT, FACT(kernel, t->kernel),
             FACT(percent, 100 * stand_ins / truth));
    if (answer->denormals.stand_ins && answer->denormals.met)
        WARN(t->result->warnings, WARN_DENORMALS, FACT(kernel, t->kernel));
}

static void judge_path(trial *t, const build *b, const runner_answer *answer)
{
    const double surprises = (double)answer->path.surprises;
    const bool irregular =
        surprises > FEW_SURPRISES && surprises > IRREGULAR_SHARE * profile_work(t, b).blocks;
    if (irregular && surprises < LEARNT_BRANCHES && !answer->path.follows_inputs && !b->program->has_main)
        WARN(t->result->warnings, WARN_LEARNT_BRANCHES, FACT(kernel, t->kernel));
    if (answer->path.garbage_spreads)
        WARN(t->result->warnings, WARN_SPREADING, FACT(kernel, t->kernel));
}

static void compare_inlining(trial *t, const build *first, const build *b)
{
    const double calls = profile_work(t, first).calls - profile_work(t, b).calls;
    if (ABS(calls) > 4 + (double)t->result->units / 256)
        WARN(t->result->warnings, WARN_INLINING, FACT(first, mode_name(first->mode)),
             FACT(second, mode_name(b->mode)));
}

void audit_warn(trial *t, const build *first, const build *b, const runner_answer *answer)
{
    compare_inlining(t, first, b);
    judge_stand_ins(t, b, answer);
    judge_path(t, b, answer);
}
