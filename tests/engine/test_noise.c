/* Unsteady clocks and busy neighbours, by imitation. */
#include "pisa/engine/timing/noise.h"
#include "pisa/engine/timing/own_clocks.h"
#include "tests/harness.h"

static void launch_with_clock(const char *source)
{
    RUN(0, "cc", "-shared", "-fPIC", "-O1", save("slow.c", source), "-o", "slow.so", "-ldl");
    g_setenv("PISA_LAUNCHER", g_strconcat("env LD_PRELOAD=", g_get_current_dir(), "/slow.so", NULL), TRUE);
}

/* Imitates a core whose clock stays halved for 1.5 ms after each call of clock_getres, by doubling the time.
 * That is 0.75 ms of real time. */
static const char SLOWING_CLOCK[] =
    "#define _GNU_SOURCE\n#include <dlfcn.h>\n#include <time.h>\n"
    "static long last, shown, slow_until;\n"
    "static void advance(void) { static int (*real)(clockid_t, struct timespec *); struct timespec t;\n"
    "  if (!real) real = dlsym(RTLD_NEXT, \"clock_gettime\");\n"
    "  real(CLOCK_MONOTONIC, &t); long now = t.tv_sec * 1000000000 + t.tv_nsec;\n"
    "  shown += now - last + (slow_until > last ? (now < slow_until ? now : slow_until) - last : 0); last = "
    "now; }\n"
    "int clock_getres(clockid_t c, struct timespec *t) { advance(); slow_until = last + 750000; return 0; "
    "}\n"
    "int clock_gettime(clockid_t c, struct timespec *t) { advance();\n"
    "  *t = (struct timespec){shown / 1000000000, shown % 1000000000}; return 0; }\n";

TEST_ALONE(builds_with_different_clocks_get_long_turns)
{
    NEEDS_PLAIN_BUILD;
    launch_with_clock(SLOWING_CLOCK);
    save("k.c", "#include <pisa/kernel.h>\n#include <time.h>\n"
                "static void narrow(pisa_data *d) { for (size_t i = 0; i < d->n; i++) d->out[0][i] = "
                "d->in[0][i] / 7; }\n"
                "static void wide(pisa_data *d) { struct timespec t; clock_getres(0, &t); narrow(d); }\n"
                "PISA_KERNEL(wide, .inputs = 1, .outputs = 1, .baseline = narrow);\n");
    const json_t *result = result_at(RECORD(0, "project", "k.c"), 0);
    ck_assert_double_gt(field_number(result, "ghz_by_build.own_baseline"),
                        1.3 * field_number(result, "ghz_by_build.baseline"));
}

/* For k.c, on a host whose width loop is known to take that many cycles at best. */
static const char *warning_where_the_width_loop_took(const char *cycles)
{
    save(directory_list("pisa", ".txt")->pdata[0], g_strdup_printf("loop 1 %s\n", cycles));
    return warning_of(result_at(RECORD(0, "project", "--time", "0.2", "k.c"), 0), "seldom-quiet");
}

/* On any core that loop takes between 4 and 400 cycles. */
TEST_ALONE(a_core_that_is_shared_for_a_whole_run_gets_a_warning)
{
    g_setenv("XDG_CACHE_HOME", g_get_current_dir(), TRUE);
    save("k.c", "#include <pisa/kernel.h>\n"
                "static void copy(pisa_data *d) { d->out[0][0] = d->in[0][0]; }\n"
                "PISA_KERNEL(copy, .inputs = 1, .outputs = 1);\n");
    RECORD(0, "project", "k.c");
    const char *shared = warning_where_the_width_loop_took("4");
    const char *alone = warning_where_the_width_loop_took("400");
    ASSERT_HAS(shared, "of its width");
    ASSERT_LACKS(alone, "of its width");
}

/* Imitates a core that is slow to recover from clock_getres: the next stretch of over 2 µs without that call
 * seems twenty times as long. */
static const char RECOVERING_CLOCK[] =
    "#define _GNU_SOURCE\n#include <dlfcn.h>\n#include <time.h>\n"
    "static long last, added; static int busy, tired;\n"
    "int clock_getres(clockid_t c, struct timespec *t) { busy = tired = 1; return 0; }\n"
    "int clock_gettime(clockid_t c, struct timespec *t) { static int (*real)(clockid_t, struct timespec *);\n"
    "  if (!real) real = dlsym(RTLD_NEXT, \"clock_gettime\");\n"
    "  real(CLOCK_MONOTONIC, t); long now = t->tv_sec * 1000000000 + t->tv_nsec;\n"
    "  if (tired && !busy && now - last > 2000) { added += 19 * (now - last); tired = 0; }\n"
    "  busy = 0; last = now; now += added;\n"
    "  *t = (struct timespec){now / 1000000000, now % 1000000000}; return 0; }\n";

TEST_ALONE(a_run_that_misreads_the_width_does_not_set_the_standard_for_later_ones)
{
    NEEDS_PLAIN_BUILD;
    g_setenv("XDG_CACHE_HOME", g_get_current_dir(), TRUE);
    launch_with_clock(RECOVERING_CLOCK);
    RECORD(0, "project", "--time", "0.2",
           save_kernel("time.h", "struct timespec t; clock_getres(0, &t); d->out[0][0] = d->in[0][0];", ""));
    const double least = noise_new().least;
    ck_assert_double_gt(least, 4);
    ck_assert_double_lt(least, 400);
}

/* Imitates a neighbour that adds 100 µs to one in eight of the stretches that call clock_getres. */
static const char JUMPING_CLOCK[] =
    "#define _GNU_SOURCE\n#include <dlfcn.h>\n#include <stdlib.h>\n#include <time.h>\n#include <unistd.h>\n"
    "static long added; static unsigned seed;\n"
    "int clock_getres(clockid_t c, struct timespec *t) { if (!seed) seed = getpid();\n"
    "  added += rand_r(&seed) % 8 ? 0 : 100000; return 0; }\n"
    "int clock_gettime(clockid_t c, struct timespec *t) { static int (*real)(clockid_t, struct timespec *);\n"
    "  if (!real) real = dlsym(RTLD_NEXT, \"clock_gettime\");\n"
    "  real(CLOCK_MONOTONIC, t); long now = t->tv_sec * 1000000000 + t->tv_nsec + added;\n"
    "  *t = (struct timespec){now / 1000000000, now % 1000000000}; return 0; }\n";

/* The library call asks for more sets than there is memory for. A mean of the calls would be 12.5 µs. */
TEST_ALONE(noise_is_left_out_where_each_set_of_inputs_runs_only_once)
{
    NEEDS_PLAIN_BUILD;
    launch_with_clock(JUMPING_CLOCK);
    save_kernel("time.h", "struct timespec t; clock_getres(0, &t); d->out[0][0] = d->in[0][0];", "");
    const json_t *result = result_at(RECORD(0, "project", "--size", "16384", "k.c"), 0);
    ck_assert(field_flag(result, "fresh_inputs"));
    ck_assert_double_lt(field_number(result, "ns_per_unit.baseline") * 16384, 4000);
}

TEST(processes_on_a_shared_core_are_left_out_once_enough_others_remain)
{
    noise n = {samples_of((double[]){18, 13, 19, 13.5}, 4), .least = 13};
    GArray *times = samples_of((double[]){1, 2, 3, 4}, 4);
    GPtrArray *lists = g_ptr_array_new();
    g_ptr_array_add(lists, NULL);
    g_ptr_array_add(lists, VALUES_NEW(double));
    g_ptr_array_add(lists, times);
    noise_drop_crowded(&n, 3, lists);
    ck_assert_uint_eq(times->len, 4);
    noise_drop_crowded(&n, 2, lists);
    ck_assert_uint_eq(n.crowdings->len, 2);
    ck_assert_uint_eq(times->len, 2);
    ck_assert_mem_eq(times->data, ((double[]){2, 4}), 2 * sizeof(double));
}

TEST(one_disturbed_reading_of_the_clocks_does_not_lengthen_the_turns)
{
    own_clocks known = {0};
    own_clocks_add(&known, samples_of((double[]){3, 2.5}, 2));
    ck_assert(own_clocks_wanted(&known));
    own_clocks_add(&known, samples_of((double[]){2.6, 3}, 2));
    ck_assert(!own_clocks_wanted(&known) && !own_clocks_need_long_turns(&known));
}

TEST(each_size_that_was_disturbed_is_named)
{
    static const char RESULT[] = "{\"kernel\": \"k\", \"size\": %d, \"status\": \"ok\", \"warnings\": "
                                 "[{\"code\": \"noisy\", \"message\": \"Disturbed.\"}]}";
    save("r.json", g_strdup_printf("{\"schema\": 1, \"command\": \"project\", \"results\": [%s, %s]}",
                                   g_strdup_printf(RESULT, 1024), g_strdup_printf(RESULT, 2048)));
    const char *report = PISA(0, "report", "r.json")->out->str;
    ASSERT_HAS(report, "(k, n = 2^10) Disturbed.");
    ASSERT_HAS(report, "(k, n = 2^11) Disturbed.");
}

TEST(one_warning_of_noise_is_enough_for_a_first_screen)
{
    save("r.json", "{\"schema\": 1, \"command\": \"project\", \"results\": [{\"kernel\": \"k\", \"status\": "
                   "\"ok\", \"warnings\": [{\"code\": \"noisy\", \"message\": \"Wide.\"}, "
                   "{\"code\": \"seldom-quiet\", \"message\": \"Shared.\"}]}]}");
    const char *screen = PISA(0, "report", "r.json")->out->str;
    ASSERT_HAS(screen, "Shared.");
    ASSERT_LACKS(screen, "Wide.");
    ASSERT_HAS(PISA(0, "report", "r.json", "--verbose")->out->str, "Wide.");
}
