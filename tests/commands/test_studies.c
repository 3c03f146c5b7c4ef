/* pisa explore and pisa isa, and the tutorial that leads to them. */
#include "pisa/studies/explore/questions.h"
#include "tests/harness.h"

SLOW_TEST(the_tutorial_runs_as_written)
{
    NEEDS_CPU("avx2");
    const char *tutorial = load(in_tree("docs/tutorial.md"));
    ASSERT_HAS(tutorial, load(in_tree("examples/starter/blend.yaml")));
    unsigned commands = 0;
    EACH (char, line, text_lines(tutorial)) {
        if (!g_str_has_prefix(line, "$ pisa "))
            continue;
        GPtrArray *words = strings_split(line + 2, " ");
        words->pdata[0] = (void *)in_build("pisa");
        if (!text_among(words->pdata[1], "init report"))
            strings_add(words, "--time=0.01");
        g_ptr_array_add(words, NULL);
        run_argv(0, (const char *const *)words->pdata);
        commands++;
    }
    ck_assert_uint_ge(commands, 5);
    ASSERT_HAS(load("results/report.html"), "vpscaleub");
}

/* Instruction i belongs to feature fi; the last is never used. */
static void save_features(int count)
{
    GString *description = g_string_new("extension: many\ninstructions:\n");
    GString *body = g_string_new("uint64_t x = d->in[0][0];\n");
    for (int i = 0; i <= count; i++) {
        g_string_append_printf(
            description,
            "  - {mnemonic: f%d, intrinsic: 'uint64_t op%d(uint64_t a)', tied: a, lane: result = a * 77;,\n"
            "     baseline: return a * 77;, proxy: 'notq $result'}\n",
            i, i);
        if (i < count)
            g_string_append_printf(body, "x = op%d(x) ^ d->in[1][%d];\n", i, i);
    }
    save("many.yaml", description->str);
    save_kernel("pisa/many.h", g_string_append(body, "d->out[0][0] = x;")->str, "");
}

TEST(explore_ranks_every_subset_of_the_usable_features)
{
    save_features(2);
    const json_t *record = RECORD(0, "explore", "k.c", "--isa", "many.yaml");
    ck_assert_uint_eq(json_array_size(field(record, "results")), 4);
    double previous = 1e9;
    EACH_JSON (result, field(record, "results")) {
        const double speedup = field_number(result, "speedup.estimate.value");
        ck_assert_double_le(speedup, previous * (1 + 1e-6));
        ck_assert_uint_eq(json_object_size(field(result, "sites")),
                          json_array_size(field(result, "features")));
        previous = speedup;
    }
}

TEST(identical_builds_share_their_samples)
{
    save_features(1);
    const json_t *record = RECORD(0, "explore", "k.c", "--isa", "many.yaml", "--features", "f0,f1");
    unsigned shared = 0;
    EACH_JSON (result, field(record, "results"))
        EACH_JSON (other, field(record, "results"))
            if (json_equal(field(result, "same_code_as"), field(other, "features")))
                shared += json_equal(field(result, "samples"), field(other, "samples"));
    ck_assert_uint_eq(shared, 2);
}

SLOW_TEST(above_64_subsets_each_is_alone_and_left_out)
{
    save_features(7);
    const json_t *record = RECORD(0, "explore", "k.c", "--isa", "many.yaml");
    ck_assert_uint_eq(json_array_size(field(record, "results")), 2 * 7 + 2);
    ck_assert(field_flag(json_array_get(field(record, "studies"), 0), "partial"));
}

TEST(break_even_interpolates_in_time)
{
    const double cycles[] = {0, 4, 8};
    ck_assert_double_eq_tol(slower_break_even(cycles, (double[]){4, 2, 1 / 1.5}, 3).cycles, 6, 1e-9);
    ck_assert_int_eq(slower_break_even(cycles, (double[]){4, 3, 2}, 3).kind, STILL_AHEAD);
    ck_assert_int_eq(slower_break_even(cycles, (double[]){0.9, 0.8, 0.7}, 3).kind, NEVER_AHEAD);
}

TEST(isa_finds_a_wrong_baseline_and_a_false_dependency)
{
    const json_t *result = result_at(
        RECORD(
            1, "isa",
            save("bad.yaml",
                 "extension: bad\ninstructions:\n"
                 "  - {mnemonic: avg, intrinsic: 'uint64_t avg(uint64_t a, uint64_t b)', proxy: 'imulq $b, "
                 "$result',\n"
                 "     lane: 'result = ((unsigned __int128)a + b) / 2;', baseline: return (a + b) / 2;}\n")),
        0);
    ck_assert_str_eq(field_text(result, "status"), "wrong-result");
    ASSERT_HAS(warning_of(result, "false-dependency"), "result");
    ASSERT_HAS(warning_of(result, "dropped-operand"), "drops a");
    ck_assert_double_gt(field_number(result, "forms.proxy.latency"), 0);
}

SLOW_TEST_EACH(the_bundled_baselines_equal_their_emulations, 2)
{
    const json_t *record = RECORD(0, "isa", _i ? "mqx256" : "mqx");
    EACH_JSON (result, field(record, "results")) {
        ck_assert_int_gt(field_integer(result, "check.elements"), 0);
        ck_assert_str_eq(warning_of(result, "dropped-operand"), "");
    }
}
