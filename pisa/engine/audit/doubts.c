#include "pisa/engine/audit/doubts.h"
#include "base/binary/demangle.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include "base/x86/host/leaves.h"
#include "base/x86/emit/emit_moves.h"
#include "base/x86/parking.h"
#include "pisa/engine/audit/profile.h"
#include "pisa/engine/blueprint.h"
#include "pisa/estimate/constants.h"

static const double TOO_FEW_LINES = 1.5;

/* Of the turns in one call that cannot be foretold: how many matter, and how many no predictor can learn. */
static const double FEW_SURPRISES = 50, IRREGULAR_SHARE = 0.02, LEARNT_BRANCHES = 30000;

/* ---- Those that end in a refusal ---- */

/* Lines that stay in the first cache cost no more than the stated hardware says. */
static void judge_footprint(trial *t, const build *b, const runner_answer *answer)
{
    const double stand_ins = answer->lines.of_stand_ins, truth = answer->lines.of_emulations;
    if (b->doubles_replay && truth > TOO_FEW_LINES * stand_ins &&
        answer->lines.distinct * (double)CACHE_LINE > (double)cpu_cache_bytes(1))
        trial_refuse_unfair(
            t, NULL,
            text_intern("the stand-ins touch only %.0f%% of the cache lines that the instructions would, "
                        "and those overflow the first cache, so a figure would leave out their misses. Write "
                        "a proxy that goes to the same addresses, such as a gather, and give no 'hardware'.",
                        100 * stand_ins / truth));
}

static void judge_denormals(trial *t, const runner_answer *answer)
{
    if (answer->denormals.stand_ins && answer->denormals.met)
        trial_refuse_unfair(t, NULL,
                            "the true work meets denormals, so they cannot be flushed, and would slow the "
                            "stand-ins where the real instruction sees none. Keep its data away from zero.");
}

static bool asks_for_avx512(const program *p)
{
    EACH (char, flag, p->user_flags)
        if (g_str_has_prefix(flag, "-mavx512"))
            return true;
    return p->extensions->len == 0 || p->own_build || text_among("avx512f", extensions_need(p->extensions));
}

/* Flags can say one thing and the compiler do another, so this looks at the instructions that ran. */
static void judge_width(trial *t, const build *baseline)
{
    if (asks_for_avx512(baseline->program))
        return;
    for (unsigned i = 0; i < baseline->blocks->len; i++) {
        const basic_block *block = build_block(baseline, i);
        EACH_PIECE (p, block)
            if (profile_runs_of_block(t, baseline, i) > 0 &&
                strstr(piece_code(block->unit, p)->needs, "avx512"))
                trial_refuse_unfair(
                    t, p->place,
                    text_intern("the baseline runs AVX-512 instructions, in %s, though the extension is for "
                                "CPUs without them. Give -mno-avx512f after --, or use another compiler; or "
                                "give -mavx512f there if you mean it.",
                                symbol_shown_name(p->function)));
    }
}

void doubts_judge(trial *t, const build *b, const runner_answer *answer)
{
    if (b->mode == MODE_BASELINE && b == t->findings->today)
        judge_width(t, b);
    judge_footprint(t, b, answer);
    judge_denormals(t, answer);
    if (answer->path.garbage_spreads)
        WARN(t->result->warnings, WARN_SPREADING, FACT(kernel, t->kernel));
}

/* ---- Those that widen the band ---- */

/* The wrong guesses that a predictor is spared by seeing the same path in every call. */
static double learnt_turns(const trial *t, const build *b)
{
    const double surprises = findings_of(t->findings, b)->fixed_surprises;
    const bool irregular =
        surprises > FEW_SURPRISES && surprises > IRREGULAR_SHARE * profile_work(t, b).blocks;
    return irregular && surprises < LEARNT_BRANCHES && !b->program->has_main ? surprises : 0;
}

static double parked_masks(const trial *t, const build *b)
{
    double trips = 0;
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const basic_block *block = build_block(b, i);
        g_autoptr(GPtrArray) code = g_ptr_array_new();
        EACH_PIECE (p, block)
            g_ptr_array_add(code, (void *)piece_code(block->unit, p));
        if (block->work.in_sites > 0 && profile_runs_of_block(t, b, i) > 1 && x86_parks_a_mask(code))
            trips += profile_runs_of_block(t, b, i);
    }
    return trips;
}

double doubts_borrowed(const trial *t, const build *b)
{
    double trips = 0;
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const basic_block *block = build_block(b, i);
        const double runs = block->work.in_sites > 0 ? profile_runs_of_block(t, b, i) : 0;
        EACH_PIECE (p, block)
            trips += runs > 0 && x86_is_saving(piece_ending(block->unit, p),
                                               unit_statement(block->unit, p->last)->text)
                         ? runs
                         : 0;
    }
    return BORROWED * trips > BAND_MARGIN * profile_work(t, b).instructions ? BORROWED * trips : 0;
}

/* A timed call cannot overlap the code around it, as the start and the end of a real one do. There it is the
 * number of instructions that counts. */
static double gain_if_overlapped(const trial *t, const build *today, const build *projected, double *share)
{
    const double theirs = profile_work(t, today).instructions, own = profile_work(t, projected).instructions;
    *share = t->program.calls > 1 && own > 0 ? MIN(1, WINDOW_OF_A_CORE * (double)t->program.calls / own) : 0;
    return *share > 0 ? theirs / own : 0;
}

band_doubts doubts_of(const trial *t, const build *projected)
{
    const build *today = t->findings->today ? t->findings->today : projected;
    double overlap;
    const double overlapped = gain_if_overlapped(t, today, projected, &overlap);
    return (band_doubts){
        .overlap = overlap,
        .overlapped = overlapped,
        .unlearnt_today = WRONG_GUESS * learnt_turns(t, today),
        .unlearnt = WRONG_GUESS * learnt_turns(t, projected),
        .calls_today = CALL * profile_further_calls(t, today, projected),
        .parked = PARKED_MASK * parked_masks(t, projected),
        .disturbance = t->result->disturbance,
    };
}
