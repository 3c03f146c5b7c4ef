/* The estimate and the band, from given times. The reference takes 12. */
#include "base/support/band.h"
#include "tests/harness.h"

#define ASSERT_TIME(speedup, time) ck_assert_double_eq_tol(12 / (speedup), time, 1e-9)

/* A time of 0 is that of the padded stand-in. */
typedef struct {
    double of[STAND_INS], doubled;
    projection_terms terms;
} times;

static const GArray *sample(double time)
{
    return time > 0 ? samples_of(&time, 1) : NULL;
}

static band band_of(times given)
{
    projected_samples projected = {.doubled = sample(given.doubled), .terms = given.terms};
    projected.terms.slow_end = SLOW_END_PADDED;
    for (stand_in which = 0; which < STAND_INS; which++)
        projected.of[which] = sample(given.of[which]);
    return band_over(sample(12), projected);
}

TEST(an_exact_stand_in_is_the_estimate)
{
    const band b = band_of((times){{[STAND_IN_PROXY] = 1, [STAND_IN_PADDED] = 4}});
    ASSERT_TIME(b.best.value, 4);
    ASSERT_TIME(b.proxy.value, 1);
    ASSERT_BETWEEN(b.high / b.low, 1, 1.03);
}

TEST(the_excess_of_work_and_of_latency_comes_off)
{
    times t = {{[STAND_IN_PADDED] = 10,
                [STAND_IN_MORE_WORK] = 12,
                [STAND_IN_LATER] = 17,
                [STAND_IN_NOT_LATER] = 11,
                [STAND_IN_LEAN] = 1},
               .terms = {.work_stretch = 2, .latency_stretch = 3}};
    ASSERT_TIME(band_of(t).best.value, 7);
    ASSERT_TIME(band_of(t).low, 10);
    ASSERT_TIME(band_of(t).high, 6.25);
    t.terms.uneven = true;
    ASSERT_TIME(band_of(t).high, 1);
    t.of[STAND_IN_LEAN] = 8;
    ASSERT_TIME(band_of(t).best.value, 8);
    t.terms.floor = 9;
    ASSERT_TIME(band_of(t).best.value, 9);
}

TEST(unknown_ports_widen_the_band)
{
    const band b = band_of((times){
        {[STAND_IN_PADDED] = 10, [STAND_IN_PIPELINED] = 4, [STAND_IN_ELSEWHERE] = 11}, .terms.floor = 6});
    ASSERT_TIME(b.best.value, 8);
    ASSERT_TIME(b.low, 11);
    ASSERT_TIME(b.high, 6);
}

TEST(the_estimate_leaves_out_what_a_second_replay_adds)
{
    const band b = band_of((times){{[STAND_IN_PADDED] = 5}, 6});
    ASSERT_TIME(b.best.value, 4);
    ASSERT_TIME(b.low, 5);
    ASSERT_TIME(b.high, 3.75);
    ASSERT_TIME(band_of((times){{[STAND_IN_PADDED] = 5}, 11}).best.value, 2.5);
    ASSERT_TIME(band_of((times){{[STAND_IN_PADDED] = 5}, 11}).high, 1.25);
}

TEST(replay_cannot_have_saved_time)
{
    const band b = band_of((times){{[STAND_IN_PADDED] = 5}, 4, .terms.load = {1, 0.5}});
    ASSERT_TIME(b.best.value, 5);
    ASSERT_TIME(b.high, 4);
    ASSERT_TIME(b.low, 6.25);
}

TEST(in_a_short_loop_replay_may_cost_a_cycle_that_doubling_hides)
{
    ASSERT_TIME(band_of((times){{[STAND_IN_PADDED] = 3}, 3, .terms.load = {1, 1}}).high, 2);
}
