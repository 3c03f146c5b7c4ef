/* Timed calls get fresh inputs where their work depends on those. The kernels here abort where a wrong figure
 * would otherwise be the only sign. */
#include "tests/harness.h"

static const json_t *projected(const char *source, const char *fields)
{
    save("high.yaml", load(in_tree("tests/cases/high.yaml")));
    save("k.c", g_strdup_printf("#include <pisa/high.h>\n#include <pisa/kernel.h>\n#include <stdlib.h>\n%s\n"
                                "PISA_KERNEL(k, .inputs = 1, .outputs = 1, .size = 256, %s);\n",
                                source, fields));
    return result_at(RECORD(0, "project", "k.c"), 0);
}

#define EACH_WORD "for (size_t i = 0; i < d->n; i++) "
#define PLAIN "static void k(pisa_data *d) { " EACH_WORD "d->out[0][i] = mulhi(d->in[0][i], 77); }\n"

/* Aborts once it has had the same inputs more often running than any audit gives them. */
#define BORED                                                                                                \
    "static uint64_t last; static int same; same = d->in[0][0] == last ? same + 1 : 0; last = d->in[0][0]; " \
    "if (same > 300) abort(); "

TEST(a_kernel_with_one_path_keeps_its_inputs)
{
    const json_t *result = projected(PLAIN, "");
    ck_assert(json_is_false(field(result, "fresh_inputs")));
    ck_assert_str_eq(field_text(result, "values"), "garbage");
    ck_assert(json_equal(field(result, "speedup.estimate"), field(result, "speedup.proxy")));
}

TEST(an_own_baseline_that_branches_gets_fresh_inputs)
{
    const char *source = PLAIN "static void own(pisa_data *d) { " BORED EACH_WORD
                               "{ if (d->in[0][i] & 1) *(volatile uint64_t *)d->out[0]; } k(d); }";
    ck_assert(field_flag(projected(source, ".baseline = own"), "fresh_inputs"));
}

SLOW_TEST(a_kernel_that_changes_its_inputs_gets_new_ones)
{
    const char *source =
        "static void k(pisa_data *d) { if (d->in[0][1] == 0x5eed5eed * d->n) abort(); " BORED EACH_WORD
        "d->out[0][i] = mulhi(d->in[0][i], 77); d->in[0][1] = 0x5eed5eed * d->n; }";
    ck_assert(field_flag(projected(source, ""), "fresh_inputs"));
}

/* With copied inputs, the sum in the state would be that of others. */
SLOW_TEST(state_that_comes_from_the_inputs_is_prepared_again)
{
    const char *source = "static uint64_t first;\nstatic void start(pisa_data *d) { first = d->in[0][0]; }\n"
                         "static void k(pisa_data *d) { if (first != d->in[0][0]) abort(); " EACH_WORD
                         "if (mulhi(d->in[0][i], 2)) *(volatile uint64_t *)&d->out[0][i] = 1; }";
    const json_t *result = projected(source, ".prepare = start");
    ck_assert(field_flag(result, "fresh_inputs") && field_is(result, "values", "replayed"));
}

SLOW_TEST(inputs_that_hold_pointers_are_prepared_again)
{
    const char *source =
        "static void start(pisa_data *d) { " EACH_WORD
        "d->in[0][i] = (uintptr_t)&d->in[0][d->in[0][i] % d->n]; }\n"
        "static void k(pisa_data *d) { " EACH_WORD "{ size_t at = (uint64_t *)d->in[0][i] - d->in[0];\n"
        "if (at >= d->n) abort(); if (mulhi(at << 56, 2)) *(volatile uint64_t *)&d->out[0][i] = at; } }";
    ck_assert(field_flag(projected(source, ".prepare = start"), "fresh_inputs"));
}

SLOW_TEST(state_that_calls_change_is_reset_for_replay)
{
    const char *source = "static uint64_t seed;\nstatic void start(pisa_data *d) { seed = 1; }\n"
                         "static void k(pisa_data *d) { " EACH_WORD
                         "d->out[0][i] = d->in[0][mulhi(seed *= 0x9e3779b97f4a7c15, d->n)]; }";
    ck_assert_str_eq(field_text(projected(source, ".prepare = start"), "values"), "replayed");
}

/* The data is the same in every set, and only the first call after `prepare` finds it unsorted. */
SLOW_TEST(state_that_a_call_uses_up_is_prepared_again)
{
    const char *source = "static volatile int keys[999];\nstatic void start(pisa_data *d) { for (int i = 0; "
                         "i < 999; i++) keys[i] = rand(); }\n"
                         "static void k(pisa_data *d) { static int idle; int work = 0; d->out[0][0] = "
                         "mulhi(d->in[0][0], 77);\n"
                         "for (int i = 0; i < 999; i++) if (keys[i] & 1) keys[i] = 0, work++;\n"
                         "idle = work ? 0 : idle + 1; if (idle > 100) abort(); }";
    ASSERT_HAS(warning_of(projected(source, ".prepare = start"), "learnt-branches"), "a predictor learns");
}

SLOW_TEST(garbage_is_followed_into_later_calls)
{
    const char *source =
        "static volatile uint64_t line[4];\nstatic void start(pisa_data *d) { for (int i = 0; i < 4; i++) "
        "line[i] = 0; }\n"
        "static void k(pisa_data *d) { d->out[0][0] = d->in[0][line[3]];\n"
        "for (int i = 3; i > 0; i--) line[i] = line[i - 1];\nline[0] = mulhi(d->in[0][0], 8); }";
    ck_assert_str_eq(field_text(projected(source, ".prepare = start"), "values"), "replayed");
}
