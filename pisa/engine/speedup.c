#include "pisa/engine/speedup.h"
#include "proxies/checking/effects.h"
#include "base/support/text.h"
#include <math.h>

static const double WIDE_BAND = 1.5, INVERTED_BAND = 1.02;

/* How far replay may widen the band before the report says why; unless it is under that share of the time. */
static const double WIDE_FOR_REPLAY = 1.25, SLIGHT_SHARE = 0.1;

/* In cycles, for a function that is timed call by call. */
static const double SHORT_CALL = 2000;

/* A kernel is bound by memory if it takes about as long as moving its arrays, and changes little. One
 * that is far quicker than that does not touch them all. */
static const double LEAST_OF_STREAM = 0.5, MOST_OF_STREAM = 1.5, NO_GAIN = 1.04, REAL_LOSS = 0.8;

/* There a loop with fewer instructions sends its loads closer together, which can cost a tenth, or gain it,
 * by how the arrays lie. That is no property of the instruction, so the band must hold "no change". */
static void judge_memory(result *r)
{
    speedup *s = &r->speedup;
    const double today = result_time(r, s->over);
    s->memory_bound = !s->band.only_bounds && today > LEAST_OF_STREAM * r->stream_ns &&
                      today < MOST_OF_STREAM * r->stream_ns &&
                      fmax(s->band.best.value, s->band.proxy.value) < NO_GAIN &&
                      s->band.best.value > REAL_LOSS;
    if (s->memory_bound) {
        s->band.low = fmin(s->band.low, 1);
        s->band.high = fmax(s->band.high, 1);
    }
}

void speedup_compute(result *r)
{
    speedup *s = &r->speedup;
    s->over = result_best_baseline(r);
    const GArray *today = r->samples[s->over];
    s->band = band_over(today, result_projected(r));
    judge_memory(r);
    s->has_real = r->samples[ENTRANT_REAL] != NULL;
    if (s->has_real)
        s->real = stats_ratio(r->samples[result_faster_sequence(r)], r->samples[ENTRANT_REAL]);
}

/* Says what the band's ends disagree on. */
static void warn_of_width(result *r, const GPtrArray *used)
{
    const fact ratio = FACT(ratio, r->speedup.band.high / r->speedup.band.low);
    g_autoptr(GPtrArray) reasons = strings_new();
    EACH (instruction, proposed, used) {
        const char *dropped = effects_dropped(proposed, &proposed->proxy);
        if (!proposed->hardware.line && dropped)
            strings_addf(reasons, "%s (%s)", proposed->mnemonic, dropped);
    }
    if (r->terms.slow_end == SLOW_END_PADDED)
        WARN(r->warnings, WARN_WIDE_BY_PADDING, ratio);
    else if (reasons->len == 0)
        WARN(r->warnings, WARN_WIDE_BY_FORMS, ratio);
    else
        WARN(r->warnings, WARN_WIDE_BY_OPERANDS, ratio, FACT(dropped, strings_in_words(reasons)));
}

/* Gives whether replay is why the band is wide. */
static bool judge_replay(result *r)
{
    const projected_samples times = result_projected(r);
    const double once = result_time(r, ENTRANT_PADDED);
    const bool narrow = r->speedup.band.high < WIDE_FOR_REPLAY * result_time(r, r->speedup.over) / once;
    if (!times.doubled)
        return false;
    const bool is_slight =
        fabs(stats_quiet(times.doubled) - once) + times.terms.load.at_stake < SLIGHT_SHARE * once;
    if ((narrow || is_slight) && !r->speedup.band.only_bounds)
        return false;
    if (r->speedup.band.only_bounds && r->replay.line) {
        WARN(r->warnings, WARN_REPLAY_LIMITS, FACT(line, r->replay.line));
        return true;
    }
    WARN(r->warnings,
         times.terms.load.at_stake > 2 * times.terms.load.uses ? WARN_REPLAY_IN_MEMORY : WARN_REPLAY_COST,
         FACT(cycles, once / times.terms.load.uses),
         FACT(percent, 100 * (stats_quiet(times.doubled) / once - 1)));
    return true;
}

bool speedup_explain_doubts(result *r)
{
    const band_doubts *doubts = &r->terms.doubts;
    const unsigned earlier = r->warnings->len;
    if (doubts->unlearnt_today + doubts->unlearnt > 0)
        WARN(r->warnings, WARN_LEARNT_BRANCHES, FACT(kernel, r->kernel));
    if (doubts->calls_today > 0)
        WARN(r->warnings, WARN_INLINING);
    if (doubts->borrowed > 0 || r->terms.whole_borrows)
        WARN(r->warnings, WARN_BORROWED);
    if (doubts->parked > 0)
        WARN(r->warnings, WARN_PARKED_MASK);
    return r->warnings->len > earlier || doubts->disturbance > 0;
}

void speedup_judge(result *r, const GPtrArray *used)
{
    const band *b = &r->speedup.band;
    const estimate proxy = b->proxy, cautious = b->cautious;
    if (r->terms.doubts.overlap > 0 && bounds_of(result_projected(r)).best * r->ghz < SHORT_CALL)
        WARN(r->warnings, WARN_SHORT_CALLS, FACT(function, r->kernel),
             FACT(cycles, bounds_of(result_projected(r)).best * r->ghz));
    const bool doubted = speedup_explain_doubts(r), explained = judge_replay(r) || doubted;
    if (r->speedup.memory_bound)
        return;
    if (r->terms.slow_end != SLOW_END_PADDED && cautious.low > proxy.high &&
        cautious.value > INVERTED_BAND * proxy.value) {
        WARN(r->warnings, WARN_INVERTED_BAND, FACT(percent, 100 * (cautious.value / proxy.value - 1)));
    } else if (!explained && b->high > WIDE_BAND * b->low) {
        warn_of_width(r, used);
    }
}
