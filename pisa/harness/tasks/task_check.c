#include "pisa/harness/tasks/tasks.h"
#include "pisa/harness/arrays/compare.h"
#include "pisa/harness/arrays/inputs.h"
#include "pisa/harness/arrays/numbers.h"
#include "pisa/runner/process.h"

enum { ELEMENTS = 65536, MIN_ROUNDS = 2, MAX_ROUNDS = 1024 };
static const double PATIENCE_NS = 3e9;

/* Leaves the first subject's inputs and outputs in `expected`. */
static void run_first(subject *first, const arena *source, arena *arrays, arena *expected)
{
    subject_prepare(first, arrays, source);
    arena_copy(expected, arrays);
    subject_run(first, 1);
    if (!arena_same_outputs(expected, arrays))
        answer.check.compared = COMPARED_OUTPUT;
    arena_copy_outputs(expected, arrays);
    subject_release(first);
}

static void run_round(subject *all, const arena *source, arena *arrays, arena *expected)
{
    run_first(all, source, arrays, expected);
    EACH_SUBJECT (s, all + 1) {
        subject_prepare(s, arrays, source);
        subject_run(s, 1);
        subjects_agree(all, expected, s, arrays);
        subject_release(s);
    }
}

/* If the first subject disagrees with itself, then that is the only mismatch worth telling. */
static void try_first_again(subject *first, const arena *source, arena *arrays, const arena *expected)
{
    const unsigned others = answer.mismatches->len;
    subject_prepare(first, arrays, source);
    subject_run(first, 1);
    if (!subjects_agree(first, expected, first, arrays))
        g_array_remove_range(answer.mismatches, 0, others);
    subject_release(first);
}

/* Any two builds would agree on those. */
static void refuse_lost_numbers(const subject *first, const arena *expected)
{
    const arena_shape *shape = &expected->shape;
    for (int k = 0; shape->element != PISA_WORDS && k < shape->outputs; k++)
        if (numbers_mostly_lost(expected, shape->inputs + k))
            process_refuse(
                "its %s build leaves almost nothing but NaNs and infinities in out[%d], so the check would "
                "prove nothing. The inputs have both signs; bring them into range in .prepare.",
                first->label, k);
}

void task_check(subject *all)
{
    const arena_shape shape = subjects_shape(all);
    arena source = arena_new(shape, STAGGERED), expected = arena_new(shape, STAGGERED);
    arena guarded[2] = {arena_new(shape, GUARD_AFTER), arena_new(shape, GUARD_BEFORE)};
    const size_t planned = CLAMP(ELEMENTS / shape.n, MIN_ROUNDS, MAX_ROUNDS);
    const double deadline = process_nanoseconds() + PATIENCE_NS;
    unsigned round = 0;
    while (round < planned && answer.mismatches->len == 0) {
        inputs_fill(&source, round);
        run_round(all, &source, &guarded[round % 2], &expected);
        if (round == 0) {
            refuse_lost_numbers(all, &expected);
            EACH_SUBJECT (s, all)
                answer.check.uses = MAX(answer.check.uses, s->library.uses);
        }
        if (answer.mismatches->len > 0)
            try_first_again(all, &source, &guarded[round % 2], &expected);
        if (++round >= MIN_ROUNDS && process_nanoseconds() > deadline)
            break;
    }
    answer.check.rounds = round;
    answer.check.units = subject_units(all);
}
