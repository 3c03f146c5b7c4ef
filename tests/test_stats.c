/* The estimates, on samples whose truth is known. */
#include "pisa/projection.h"
#include "support/stats.h"
#include "tests/harness.h"

/* Half the processes are disturbed, by up to `worst`. */
static json_t *disturbed(GRand *random, double truth, double worst)
{
    json_t *samples = json_array();
    for (int i = 0; i < 60; i++) {
        const double slowdown = g_rand_boolean(random) ? g_rand_double_range(random, 0, worst) : 0;
        json_array_append_new(samples,
                              json_real(truth * (1 + slowdown + g_rand_double_range(random, 0, 0.01))));
    }
    return samples;
}

TEST(intervals_cover_the_quiet_ratio_when_builds_are_slowed_unequally)
{
    GRand *random = g_rand_new_with_seed(1);
    int covered = 0;
    for (int run = 0; run < 40; run++) {
        const json_t *slow = disturbed(random, 3, 0.6), *fast = disturbed(random, 1, 0.1);
        const estimate ratio = stats_ratio(slow, fast);
        covered += ratio.low <= 3 && 3 <= ratio.high;
        ck_assert_double_lt(estimate_margin(ratio), 0.03);
    }
    ck_assert_int_ge(covered, 38);
}

static const json_t *judged(double proxy, double cautious)
{
    json_t *result =
        json_pack("{s{s[f]s[f]s[f]}}", "samples", "baseline", 6.0, "proxy", proxy, "cautious", cautious);
    put(result, "speedup", projection_speedup(result, "proxy", "cautious"));
    projection_judge_band(result, g_ptr_array_new());
    return result;
}

TEST(wide_and_inverted_bands_are_warned_of)
{
    ck_assert(!get(judged(2, 2.5), "warnings"));
    ck_assert_double_eq(get_number(judged(2, 2.5), "speedup.proxy.value"), 3);
    ASSERT_HAS(warning_of(judged(1, 3), "wide-band"), "3.0×");
    ASSERT_HAS(warning_of(judged(3, 2), "inverted-band"), "50%");
}
