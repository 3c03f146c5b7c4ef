#include "pisa/estimate/bounds.h"
#include "pisa/estimate/constants.h"
#include <math.h>

void bounds_list_samples(const projected_samples *times, const GArray **list)
{
    const GArray *padded =
        times->of[STAND_IN_PADDED] ? times->of[STAND_IN_PADDED] : times->of[STAND_IN_PROXY];
    for (stand_in which = 0; which < STAND_INS; which++)
        list[which] = times->of[which] ? times->of[which] : padded;
    if (!times->of[STAND_IN_OTHER_LEAN])
        list[STAND_IN_OTHER_LEAN] = list[STAND_IN_LEAN];
    list[DOUBLED_REPLAY] = times->doubled ? times->doubled : padded;
    for (unsigned i = 0; i < MARKED_TIMES; i++)
        list[FIRST_MARKED + i] = times->marked[i] ? times->marked[i] : padded;
}

static void quiet_times(const projected_samples *times, double *quiet)
{
    const GArray *list[PROJECTED_TIMES];
    bounds_list_samples(times, list);
    for (size_t i = 0; i < PROJECTED_TIMES; i++)
        quiet[i] = stats_quiet(list[i]);
}

static double second_replay(const double *t)
{
    return t[DOUBLED_REPLAY] - t[STAND_IN_PADDED];
}

static double first_replay(const double *t, const projection_terms *terms)
{
    const double *marked = t + FIRST_MARKED;
    return terms->marked_serves ? marked[MARKED_ONCE] - marked[MARKED_PLAIN] : second_replay(t);
}

/* Both builds show what a second replay costs. Where they agree on that, they should on the first. */
bool bounds_try_marked(projected_samples times)
{
    double t[PROJECTED_TIMES];
    quiet_times(&times, t);
    const double *marked = t + FIRST_MARKED, once = t[STAND_IN_PADDED];
    const double here = second_replay(t), there = marked[MARKED_TWICE] - marked[MARKED_ONCE];
    return times.marked[MARKED_PLAIN] && marked[MARKED_ONCE] < LONGEST_MARKED * once &&
           fabs(here - there) < fmax(SAME_REPLAY * fmax(here, there), BAND_MARGIN * once);
}

static double at_most_the_time(const double *t, double replay, double least_left)
{
    return CLAMP(replay, 0, (1 - least_left) * t[STAND_IN_PADDED]);
}

typedef struct {
    double lower, upper;
} bracket;

static double lean_time(const double *t)
{
    return fmax(t[STAND_IN_LEAN], t[STAND_IN_OTHER_LEAN]);
}

/* `timed` is the time of a padded stand-in. A match is its own lean one. */
static bracket bracket_of(const double *t, const projection_terms *terms, double timed, double replay)
{
    const double lean = terms->matched ? timed : lean_time(t);
    /* A core may be quicker on a chain than its parts' figures say. A stand-in on other ports may outrun the
     * stated throughput, but the first one cannot. */
    const double busy = terms->unit_is_idle ? terms->throughput : fmin(terms->throughput, t[STAND_IN_PADDED]);
    const double limit = fmax(fmin(terms->chain, timed), busy);
    const double upper = fmax(fmax(timed - replay, LEAST_LEFT * timed), limit);
    return (bracket){CLAMP(fmax(lean - replay, LEAST_LEFT * lean), limit, upper), upper};
}

static void include(time_bounds *b, double time)
{
    b->fastest = fmin(b->fastest, time);
    b->slowest = fmax(b->slowest, time);
}

/* Unless it was measured, the first replay need not cost what the second does. */
static void allow_for_replay(time_bounds *b, const double *t, const projection_terms *terms)
{
    const double once = t[STAND_IN_PADDED];

    /* In a short loop the first replay can cost cycles in which the second then fits for free. Without
     * replay, the loop would still need half a cycle for each result. */
    if (!terms->marked_serves && once < SHORT_LOOP * terms->load.at_stake)
        include(b, fmax(once - terms->load.at_stake,
                        fmin(b->best, fmax(terms->load.uses / 2, fmax(terms->chain, terms->throughput)))));

    /* If more replay is faster, then the mere layout of the code moves the time by that much. */
    const double luck = once / t[DOUBLED_REPLAY];
    if (luck > 1) {
        include(b, b->best * luck);
        include(b, b->best / luck);
    }
}

/* The chain is found for a core that looks further ahead than any does. If the lean and the padded stand-in
 * exceed theirs by the same small factor, then the chain is what limits them, and the proposal too. Otherwise
 * this gives 0. */
static double time_of_chain(const double *t, const projection_terms *terms)
{
    const double lean = t[STAND_IN_LEAN] / terms->lean_chain,
                 padded = t[STAND_IN_PADDED] / terms->padded_chain;
    const double least = fmin(lean, padded), most = fmax(lean, padded);
    return most < NEAR_ITS_CHAIN && most < SAME_FACTOR * least ? least * terms->chain : 0;
}

/* A program may spend much of its time far from the sites. If the padded stand-in is slower than the lean one
 * by just what their chains differ, then the proposal is too. Otherwise this gives 0. */
static double time_beside_chain(const double *t, const projection_terms *terms)
{
    const double longer = terms->padded_chain - terms->lean_chain;
    const double factor = longer > 0 ? (t[STAND_IN_PADDED] - t[STAND_IN_LEAN]) / longer : 0;
    return factor < SAME_FACTOR && factor * SAME_FACTOR > 1
               ? t[STAND_IN_LEAN] + factor * (terms->chain - terms->lean_chain)
               : 0;
}

/* The cursor's trips through memory are a chain of their own, which doubling does not lengthen. */
static bool replay_hides_the_time(const double *t, const projection_terms *terms, double taken_off)
{
    const replay_load *load = &terms->load;
    return taken_off < first_replay(t, terms) ||
           (!terms->marked_serves && load->at_stake - load->uses > t[STAND_IN_PADDED]);
}

/* Matches differ only in their ports, so their median counts. Of padded stand-ins, the quickest does. A lean
 * one that is slower than that casts doubt on both, so the band reaches it. */
time_bounds bounds_from_times(const double *quiet, const projection_terms *terms)
{
    double alike[] = {quiet[STAND_IN_PADDED], quiet[STAND_IN_SECOND], quiet[STAND_IN_THIRD]};
    const double median = stats_quantile(alike, G_N_ELEMENTS(alike), 0.5);
    const double first = first_replay(quiet, terms), second = second_replay(quiet);
    const double replay = at_most_the_time(quiet, first, LEFT_IN_THE_ESTIMATE);
    const double most = at_most_the_time(quiet, MOST_REPLAY * fmax(first, second), LEAST_LEFT);
    const double least = terms->marked_serves ? LEAST_REPLAY * CLAMP(second, 0, replay) : 0;
    const bracket middle = bracket_of(quiet, terms, terms->matched ? median : alike[0], replay);
    double best =
        middle.lower * pow(middle.upper / middle.lower, terms->whole_borrows ? 0 : TOWARDS_THE_UPPER);
    if (terms->only_late && !terms->whole_borrows)
        best = fmax(best, middle.upper - (terms->padded_chain - terms->chain));
    const double by_chain = fmax(time_of_chain(quiet, terms), time_beside_chain(quiet, terms));
    best = fmax(fmax(best, fmin(by_chain - replay, middle.upper)), terms->quicker);

    time_bounds b = {
        middle.lower, best, middle.upper, best, best, replay, replay_hides_the_time(quiet, terms, replay)};
    include(&b, bracket_of(quiet, terms, alike[0], most).lower);
    if (terms->slow_end != SLOW_END_CAUTIOUS)
        include(&b, terms->matched
                        ? alike[2] - least
                        : fmax(fmax(alike[0] - least, middle.upper), replay > 0 ? 0 : lean_time(quiet)));
    if (terms->slow_end != SLOW_END_PADDED)
        include(&b, quiet[STAND_IN_CAUTIOUS]);
    if (terms->load.uses > 0)
        allow_for_replay(&b, quiet, terms);
    if (terms->doubts.parked + terms->doubts.borrowed > 0)
        include(&b,
                fmax(b.fastest - terms->doubts.parked - terms->doubts.borrowed,
                     fmax(LEAST_LEFT * b.fastest, fmin(b.fastest, fmax(terms->chain, terms->throughput)))));
    b.fastest *= 1 - BAND_MARGIN;
    b.slowest *= 1 + BAND_MARGIN;
    return b;
}

time_bounds bounds_of(projected_samples times)
{
    double quiet[PROJECTED_TIMES];
    quiet_times(&times, quiet);
    return bounds_from_times(quiet, &times.terms);
}
