/* The estimates, on samples whose truth is known. */
#include "pisa/engine/speedup.h"
#include "tests/harness.h"

enum { PROCESSES = 60, RUNS = 40 };

/* Every process is off by up to `scatter`, and half of them are also slowed by up to `worst`. */
static GArray *disturbed(GRand *random, double truth, double scatter, double worst)
{
    double times[PROCESSES];
    for (int i = 0; i < PROCESSES; i++) {
        const double slowdown = g_rand_boolean(random) ? g_rand_double_range(random, 0, worst) : 0;
        times[i] = truth * (1 + slowdown + g_rand_double_range(random, 0, scatter));
    }
    return samples_of(times, PROCESSES);
}

TEST(intervals_cover_the_quiet_ratio_when_builds_are_slowed_unequally)
{
    GRand *random = g_rand_new_with_seed(1);
    int covered = 0;
    for (int run = 0; run < RUNS; run++) {
        const GArray *slow = disturbed(random, 3, 0.01, 0.6), *fast = disturbed(random, 1, 0.01, 0.1);
        const estimate ratio = stats_ratio(slow, fast);
        covered += ratio.low <= 3 && 3 <= ratio.high;
        ck_assert_double_lt(estimate_margin(ratio), 0.03);
    }
    ck_assert_int_ge(covered, 38);
}

TEST(a_core_that_is_seldom_quiet_shows_as_uneven)
{
    GRand *random = g_rand_new_with_seed(3);
    double crowded[PROCESSES];
    for (int i = 0; i < PROCESSES; i++)
        crowded[i] = i == 7 ? 1 : 1.5;
    const GArray *often_quiet = disturbed(random, 3, 0.01, 0.6), *seldom = samples_of(crowded, PROCESSES);
    ASSERT_BETWEEN(stats_unevenness((const GArray *[]){often_quiet, seldom}, 2), 0.48, 0.5);
    ASSERT_BETWEEN(stats_unevenness((const GArray *[]){often_quiet, disturbed(random, 1, 0.01, 0.1)}, 2), 0,
                   0.01);
    ck_assert_double_eq(stats_unevenness((const GArray *[]){seldom, seldom}, 2), 0);
}

/* Here the ratio itself errs by several percent, so the 1% for drift would cover it only by luck. */
TEST(the_bootstrap_widens_intervals_as_far_as_the_samples_scatter)
{
    GRand *random = g_rand_new_with_seed(2);
    int covered = 0, within_drift = 0;
    for (int run = 0; run < RUNS; run++) {
        const GArray *slow = disturbed(random, 3, 1, 0.01), *fast = disturbed(random, 1, 1, 0.01);
        const estimate ratio = stats_ratio(slow, fast);
        covered += ratio.low <= 3 && 3 <= ratio.high;
        within_drift += ABS(ratio.value / 3 - 1) < 0.01;
        ASSERT_BETWEEN(estimate_margin(ratio), 0.03, 0.25);
    }
    ck_assert_int_ge(covered, 30);
    ck_assert_int_le(within_drift, 15);
}

static const result *judged(double proxy, double cautious)
{
    result *r = result_new("k", "k.c");
    r->samples[ENTRANT_BASELINE] = samples_of(&(double){7}, 1);
    r->samples[ENTRANT_OTHER_BASELINE] = samples_of(&(double){6}, 1);
    r->samples[ENTRANT_PROXY] = samples_of(&proxy, 1);
    r->samples[ENTRANT_CAUTIOUS] = samples_of(&cautious, 1);
    speedup_compute(r);
    speedup_judge(r, g_ptr_array_new());
    return r;
}

TEST(wide_and_inverted_bands_are_warned_of)
{
    ck_assert_uint_eq(judged(2, 2.5)->warnings->len, 0);
    ck_assert_double_eq(judged(2, 2.5)->speedup.band.proxy.value, 3);
    const warning wide = g_array_index(judged(1, 3)->warnings, warning, 0);
    const warning inverted = g_array_index(judged(3, 2)->warnings, warning, 0);
    ck_assert_str_eq(warning_code(wide.kind), "wide-band");
    ASSERT_HAS(warning_sentence(&wide), "3.1×"); /* with its margins */
    ck_assert_str_eq(warning_code(inverted.kind), "inverted-band");
    ASSERT_HAS(warning_sentence(&inverted), "50%");
}
