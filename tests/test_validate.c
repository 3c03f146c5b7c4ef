/* The error measure, and pisa validate around it. */
#include "tests/harness.h"
#include "validate/measure.h"

/* Samples from six processes, two of them disturbed; the projected builds take fixed shares of the time. */
static json_t *recorded(double proxy_scale, double cautious_scale)
{
    static const double REAL[] = {0.2512, 0.2509, 0.2731, 0.2511, 0.2515, 0.2966};
    json_t *result = json_pack("{sssss{}}", "target", "t", "kernel", "k", "samples"),
           *samples = get(result, "samples");
    for (size_t i = 0; i < G_N_ELEMENTS(REAL); i++) {
        push(samples, "real", json_real(REAL[i]));
        push(samples, "real_again", json_real(REAL[i]));
        push(samples, "proxy", json_real(REAL[i] * proxy_scale));
        push(samples, "cautious", json_real(REAL[i] * cautious_scale));
    }
    measure_error(result);
    return result;
}

TEST(a_hopeful_projection_has_a_positive_error)
{
    const json_t *result = recorded(0.9, 1.05);
    ck_assert_double_eq_tol(get_number(result, "error_percent.proxy.value"), 10, 1e-9);
    ck_assert_double_eq_tol(get_number(result, "error_percent.cautious.value"), -5, 1e-9);
    ck_assert(get_number(result, "error_percent.proxy.low") < 10 &&
              get_number(result, "error_percent.proxy.high") > 10);
    ck_assert_double_eq_tol(get_number(result, "noise_percent.value"), 0, 1e-9);
    ck_assert(get_flag(result, "inside_band"));
}

TEST(the_band_allows_one_point_and_a_bad_proxy_misses)
{
    ck_assert(get_flag(recorded(0.9, 0.991), "inside_band"));
    ck_assert(!get_flag(recorded(0.9, 0.989), "inside_band"));
    ck_assert(!get_flag(recorded(3, 3), "inside_band"));
    ck_assert(get_flag(recorded(1.05, 0.9), "inside_band"));

    const json_t *summary =
        measure_summary(json_pack("[ooo{}]", recorded(0.9, 1), recorded(1.2, 1.5), recorded(1, 1)));
    ck_assert_int_eq(get_integer(summary, "cases"), 3);
    ck_assert_int_eq(get_integer(summary, "inside_band"), 2);
    ck_assert_double_eq_tol(get_number(summary, "mean_error"), 10, 1e-9);
    ck_assert_double_eq_tol(get_number(summary, "worst_error"), -20, 1e-9);
    ck_assert_double_eq_tol(get_number(summary, "median_band_width"), 10, 1e-9);
}

static const char PAIRS[] =
    "extension: mine\ninstructions:\n"
    "  - {mnemonic: xorq, intrinsic: 'uint64_t my_xor(uint64_t a, uint64_t b)', tied: a,\n"
    "     lane: result = a ^ b;, real: 'xorq $b, $result',\n"
    "     proxy: 'imulq $b, $result; imulq $b, $result; imulq $b, $result; imulq $b, $result'}\n"
    "  - {mnemonic: orq, intrinsic: 'uint64_t my_or(uint64_t a, uint64_t b)', tied: a,\n"
    "     lane: result = a & b;, real: 'orq $b, $result', proxy: 'andq $b, $result'}\n";

static const char *chain_of(const char *intrinsic)
{
    save("pairs.yaml", PAIRS);
    return save_kernel("pisa/mine.h",
                       g_strdup_printf("uint64_t x = 0;\nfor (size_t i = 0; i < d->n; i++) "
                                       "x = %s(x, d->in[0][i]);\nd->out[0][0] = x;",
                                       intrinsic),
                       "");
}

TEST(a_users_bad_proxy_falls_outside_the_band)
{
    const json_t *record = RECORD(0, "validate", chain_of("my_xor"), "--isa", "pairs.yaml");
    ck_assert_uint_eq(json_array_size(get(record, "results")), 1);
    ck_assert_str_eq(get_text(result_at(record, 0), "target"), "my_xor");
    ck_assert(json_is_false(get(result_at(record, 0), "inside_band"))); /* twelve cycles against one */
    ck_assert_double_lt(get_number(result_at(record, 0), "error_percent.proxy.value"), 0);
    RECORD(1, "validate", "k.c", "--isa", "pairs.yaml", "--max-error", "5");
    ASSERT_HAS(PISA(2, "validate", "k.c", "--isa", "pairs.yaml", "--target", "my_or")->err->str,
               "no kernel runs my_or");
}

TEST(the_real_instruction_checks_the_emulation)
{
    const json_t *record = RECORD(1, "validate", chain_of("my_or"), "--isa", "pairs.yaml");
    ASSERT_HAS(get_text(result_at(record, 0), "message"), "real differs from emulate");
}

TEST(targets_are_named_and_hosts_checked)
{
    ck_assert_uint_ge(json_array_size(get(record_of(PISA(0, "validate", "--list", "--json")), "pairs")), 12);
    ASSERT_HAS(PISA(2, "validate", "--target", "mul_epu23")->err->str, "'mul_epu32'");
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    ASSERT_HAS(PISA(3, "validate", "--target", "_mm512_mask_add_epi64")->err->str, "avx512f");
}

TEST(every_pair_runs_on_both_kinds_of_workload_or_is_skipped)
{
    NEEDS_CPU("avx2");
    const json_t *record = RECORD(0, "validate", "--size", "256");
    ck_assert_str_eq(get_text(result_at(record, 0), "target"), "mul_epu32");
    ck_assert_str_eq(get_text(result_at(record, 0), "kernel"), "ntt_paper");
    EACH_JSON (pair, get(record_of(PISA(0, "validate", "--list", "--json")), "pairs")) {
        GString *seen = g_string_new(NULL);
        EACH_JSON (result, get(record, "results"))
            if (text_is(result, "target", get_text(pair, "target")))
                g_string_append(seen, get_text(result, text_is(result, "status", "ok") ? "bound" : "status"));
        ck_assert_str_eq(seen->str, get(pair, "missing") ? "skipped" : "throughputlatency");
    }
}
