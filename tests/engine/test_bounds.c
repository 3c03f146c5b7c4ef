/* The estimate and the band, from given times. */
#include "pisa/estimate/band.h"
#include "tests/harness.h"

#define ASSERT_NEAR(found, time) ck_assert_double_eq_tol(found, time, 1e-9)

/* A time of 0 is that of the padded stand-in. */
typedef struct {
    double of[STAND_INS], doubled;
    projection_terms terms;
} times;

static const GArray *sample(double time)
{
    return time > 0 ? samples_of(&time, 1) : NULL;
}

static projected_samples projected(times given)
{
    projected_samples all = {.doubled = sample(given.doubled), .terms = given.terms};
    all.terms.slow_end = SLOW_END_PADDED;
    for (stand_in which = 0; which < STAND_INS; which++)
        all.of[which] = sample(given.of[which]);
    return all;
}

static void expect(times given, double fastest, double best, double slowest)
{
    const time_bounds found = bounds_of(projected(given));
    ASSERT_NEAR(found.best, best);
    ASSERT_NEAR(found.fastest, 0.98 * fastest);
    ASSERT_NEAR(found.slowest, 1.02 * slowest);
}

TEST(a_match_is_the_estimate)
{
    const band b = band_over(sample(12), projected((times){{[STAND_IN_PROXY] = 1, [STAND_IN_PADDED] = 4}}));
    ASSERT_NEAR(b.best.value, 3);
    ASSERT_NEAR(b.proxy.value, 12);
    ASSERT_NEAR(b.low, 3 / 1.02);
    ASSERT_NEAR(b.high, 3 / 0.98);
}

TEST(several_matches_give_their_median_and_their_spread)
{
    expect(
        (times){{[STAND_IN_PADDED] = 10, [STAND_IN_SECOND] = 7, [STAND_IN_THIRD] = 8}, .terms.matched = true},
        7, 8, 10);
}

TEST(of_several_padded_stand_ins_the_quickest_is_the_upper_bound)
{
    expect((times){{[STAND_IN_PADDED] = 300, [STAND_IN_SECOND] = 243, [STAND_IN_LEAN] = 1}}, 1, 3, 243);
}

TEST(the_lower_bound_is_the_greatest_of_three)
{
    expect((times){{[STAND_IN_PADDED] = 243, [STAND_IN_LEAN] = 1}}, 1, 3, 243);
    expect((times){{[STAND_IN_PADDED] = 243, [STAND_IN_LEAN] = 1, [STAND_IN_OTHER_LEAN] = 32}}, 32, 48, 243);
    expect((times){{[STAND_IN_PADDED] = 243, [STAND_IN_LEAN] = 1}, .terms.chain = 32}, 32, 48, 243);
    expect((times){{[STAND_IN_PADDED] = 243, [STAND_IN_LEAN] = 1}, .terms.throughput = 32}, 32, 48, 243);
}

TEST(a_bound_never_passes_what_was_timed)
{
    expect((times){{[STAND_IN_PADDED] = 4, [STAND_IN_LEAN] = 5}, .terms.chain = 6}, 4, 4, 5);
}

TEST(a_stand_in_that_is_only_late_errs_by_no_more_than_its_chain)
{
    expect((times){{[STAND_IN_PADDED] = 243, [STAND_IN_LEAN] = 1},
                   .terms = {.padded_chain = 3, .only_late = true}},
           1, 240, 243);
}

TEST(a_whole_stand_in_that_borrows_registers_is_only_a_bound)
{
    expect((times){{[STAND_IN_PADDED] = 243, [STAND_IN_LEAN] = 1},
                   .terms = {.chain = 32, .whole_borrows = true}},
           32, 32, 243);
}

TEST(work_beside_the_chain_is_the_same_for_the_proposal)
{
    const projection_terms terms = {.chain = 200, .lean_chain = 10, .padded_chain = 221};
    expect((times){{[STAND_IN_PADDED] = 1211, [STAND_IN_LEAN] = 1000}, .terms = terms}, 1000, 1190, 1211);
}

TEST(where_both_stand_ins_follow_their_chains_so_does_the_estimate)
{
    const projection_terms terms = {.chain = 32, .lean_chain = 16, .padded_chain = 40};
    expect((times){{[STAND_IN_PADDED] = 50, [STAND_IN_LEAN] = 20}, .terms = terms}, 32, 40, 50);
    expect((times){{[STAND_IN_PADDED] = 243, [STAND_IN_LEAN] = 20}, .terms = terms}, 32, 48, 243);
}

TEST(a_slower_design_takes_no_less_than_a_quicker)
{
    expect((times){{[STAND_IN_PADDED] = 4}, .terms.quicker = 5}, 4, 5, 5);
}

TEST(the_estimate_leaves_out_what_a_second_replay_adds)
{
    expect((times){{[STAND_IN_PADDED] = 5}, 6}, 3.75, 4, 5);
    ck_assert(!band_over(sample(9), projected((times){{[STAND_IN_PADDED] = 5}, 6})).only_bounds);
}

TEST(a_cap_is_no_estimate)
{
    const band b = band_over(sample(10), projected((times){{[STAND_IN_PADDED] = 5}, 11}));
    ck_assert(b.only_bounds);
    ASSERT_NEAR(b.low, 2 / 1.02);
    ASSERT_NEAR(b.high, 8 / 0.98);
}

/* Where 12 is set against 4, but for the doubt. */
static const struct {
    band_doubts doubts;
    double low, high;
} DOUBTED[] = {
    {{.unlearnt_today = 4, .unlearnt = 4}, 16 / (4.08 + 4), 3 / 0.98},
    {{.unlearnt_today = 20, .unlearnt = 20}, 1 / 1.1, 3 / 0.98},
    {{.unlearnt_today = 4}, 3 / 1.02, 4 / 0.98},
    {{.calls_today = 4}, 2 / 1.02, 3 / 0.98},
    {{.parked = 1}, 3 / 1.02, 4 / 0.98},
    {{.misplaced_today = 0.25, .misplaced = 0.5}, 3 / 1.02, 3.6 / 0.98},
    {{.misplaced_today = 0.5}, 2 / 1.02, 3 / 0.98},
    {{.disturbance = 0.5}, 2 / 1.02, 4.5 / 0.98},
};

TEST_EACH(a_doubt_widens_the_band_and_leaves_the_estimate, G_N_ELEMENTS(DOUBTED))
{
    const band b = band_over(sample(12),
                             projected((times){{[STAND_IN_PADDED] = 4}, .terms.doubts = DOUBTED[_i].doubts}));
    ASSERT_NEAR(b.best.value, 3);
    ASSERT_NEAR(b.low, DOUBTED[_i].low);
    ASSERT_NEAR(b.high, DOUBTED[_i].high);
}

TEST(taking_replay_off_stops_at_the_chain)
{
    expect((times){{[STAND_IN_PADDED] = 5}, 11, .terms.chain = 4}, 4, 4, 5);
}

TEST(replay_cannot_have_saved_time)
{
    expect((times){{[STAND_IN_PADDED] = 5}, 4, .terms.load = {1, 0.5}}, 4, 5, 6.25);
}

TEST(in_a_short_loop_replay_may_cost_a_cycle_that_doubling_hides)
{
    expect((times){{[STAND_IN_PADDED] = 3}, 3, .terms.load = {1, 1}}, 2, 3, 3);
}

TEST(no_estimate_outruns_the_stated_throughput)
{
    expect(
        (times){{[STAND_IN_PADDED] = 10, [STAND_IN_THIRD] = 8, [STAND_IN_LEAN] = 3}, .terms.throughput = 9},
        9, 9, 9);
}

/* Replay takes 100 to 130 here, and its double 10 more. */
TEST(the_marked_baseline_counts_only_if_it_passes_its_trial)
{
    static const double CASES[][4] = {
        {200, 230, 241, 100}, {200, 230, 260, 120}, {200, 230, 233, 120}, {900, 930, 940, 120}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        projected_samples times = {{sample(130)}, sample(140), .terms = {.matched = true, .load = {1, 1}}};
        for (unsigned which = 0; which < MARKED_TIMES; which++)
            times.marked[which] = sample(CASES[i][which]);
        times.terms.marked_serves = bounds_try_marked(times);
        ck_assert_double_eq_tol(bounds_of(times).best, CASES[i][3], 1e-9);
    }
}
