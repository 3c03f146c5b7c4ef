/* The error measure, and pisa validate around it. */
#include "tests/harness.h"
#include "validate/measure.h"

/* Samples from six processes, two of them disturbed; the projected builds take fixed shares of the time. */
static case_error recorded(double proxy_scale, double cautious_scale)
{
    enum { COUNT = 6 };
    static const double REAL[COUNT] = {0.2512, 0.2509, 0.2731, 0.2511, 0.2515, 0.2966};
    double proxy[COUNT], cautious[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        proxy[i] = REAL[i] * proxy_scale;
        cautious[i] = REAL[i] * cautious_scale;
    }
    const GArray *real = samples_of(REAL, COUNT);
    return measure_error(real, real,
                         (projected_samples){{samples_of(proxy, COUNT), samples_of(cautious, COUNT)}});
}

TEST(a_hopeful_projection_has_a_positive_error)
{
    const case_error e = recorded(0.9, 1.05);
    ck_assert_double_eq_tol(e.proxy.value, 10, 1e-9);
    ck_assert_double_eq_tol(e.cautious.value, -5, 1e-9);
    ck_assert(e.proxy.low < 10 && e.proxy.high > 10);
    ck_assert_double_eq_tol(e.noise.value, 0, 1e-9);
    ck_assert(e.inside_band);
}

TEST(the_band_allows_only_its_margin_and_a_bad_proxy_misses)
{
    ck_assert(recorded(0.9, 0.981).inside_band);
    ck_assert(!recorded(0.9, 0.979).inside_band);
    ck_assert(!recorded(3, 3).inside_band);
    ck_assert(recorded(1.05, 0.9).inside_band);

    const case_error three[] = {recorded(0.9, 1), recorded(1.2, 1.5), recorded(1, 1)};
    const error_summary summary = measure_summary(g_array_append_vals(VALUES_NEW(case_error), three, 3));
    ck_assert_uint_eq(summary.cases, 3);
    ck_assert_uint_eq(summary.inside_band, 2);
    ck_assert_double_eq_tol(summary.mean_error, 10, 1e-9);
    ck_assert_double_eq_tol(summary.worst_error, -20, 1e-9);
    ck_assert_double_eq_tol(summary.median_band_width, 102 - 0.98 * 90,
                            1e-6); /* with the interval of the estimate */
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

TEST_ALONE(a_users_bad_proxy_falls_outside_the_band)
{
    const json_t *record = RECORD(0, "validate", chain_of("my_xor"), "--isa", "pairs.yaml");
    ck_assert_uint_eq(json_array_size(field(record, "results")), 1);
    ck_assert_str_eq(field_text(result_at(record, 0), "target"), "my_xor");
    ck_assert(json_is_false(field(result_at(record, 0), "inside_band"))); /* twelve cycles against one */
    ck_assert_double_lt(field_number(result_at(record, 0), "error_percent.proxy.value"), 0);
    ck_assert_int_eq(field_integer(record, "summary.groups.near_twin.cases"), 1);
    ck_assert_int_eq(field_integer(record, "summary.groups.cautious_form.cases"), 0);
    ASSERT_HAS(
        warning_of(RECORD(1, "validate", "k.c", "--isa", "pairs.yaml", "--max-error", "5"), "max-error"),
        "over the 5%");
    ASSERT_HAS(PISA(2, "validate", "k.c", "--isa", "pairs.yaml", "--target", "my_or")->err->str,
               "no kernel runs my_or");
}

TEST(the_real_instruction_checks_the_emulation)
{
    const json_t *record = RECORD(1, "validate", chain_of("my_or"), "--isa", "pairs.yaml");
    ASSERT_HAS(field_text(result_at(record, 0), "message"), "real differs from emulate");
}

TEST(the_truth_is_the_native_code)
{
    const char *kernel = chain_of("my_xor");
    GString *pairs = g_string_new(PAIRS);
    g_string_replace(pairs, "real: 'xorq", "native: 'return a + b;', real: 'xorq", 1);
    save("pairs.yaml", pairs->str);
    ASSERT_HAS(field_text(result_at(RECORD(1, "validate", kernel, "--isa", "pairs.yaml"), 0), "message"),
               "in k, real differs from emulate");
    g_string_replace(pairs, "a + b", "a ^ b", 1);
    save("pairs.yaml", pairs->str);
    const json_t *result = result_at(RECORD(0, "validate", kernel, "--isa", "pairs.yaml"), 0);
    ck_assert_double_gt(field_number(result, "ns_per_unit.real_asm"), 0);
    ASSERT_HAS(field_text(result, "unfair"), "vectorises");
}

TEST(targets_are_named_and_hosts_checked)
{
    ck_assert_uint_ge(json_array_size(field(record_of(PISA(0, "validate", "--list", "--json")), "pairs")),
                      12);
    ASSERT_HAS(PISA(2, "validate", "--target", "mul_epu23")->err->str, "'mul_epu32'");
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    ASSERT_HAS(PISA(3, "validate", "--target", "_mm512_mask_add_epi64")->err->str, "avx512f");
}

/* The halves were fixed before the method, so a pair must never change sides. */
TEST(the_bundled_pairs_cover_every_unit_in_two_fixed_halves)
{
    GPtrArray *units = strings_new();
    unsigned distinct = 0, kept_back = 0;
    EACH_JSON (pair, field(record_of(PISA(0, "validate", "--list", "--json")), "pairs")) {
        if (g_str_has_prefix(field_text(pair, "extension"), "real_new_")) {
            ck_assert_str_eq(field_text(pair, "half"), "new");
            continue;
        }
        const char *name = field_text(pair, field(pair, "mirror_of") ? "mirror_of" : "target");
        const bool odd = strchr("13579bdf", g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1)[1]);
        ck_assert_str_eq(field_text(pair, "half"), odd ? "kept-back" : "developed");
        strings_add_once(units, field_text(pair, "unit"));
        distinct += !field(pair, "mirror_of");
        kept_back += odd && !field(pair, "mirror_of");
    }
    ck_assert_uint_eq(units->len, 11);
    ck_assert_uint_ge(distinct, 40);
    ASSERT_BETWEEN(3 * kept_back, distinct, 2 * distinct);
    ASSERT_HAS(PISA(2, "validate", "--half", "both")->err->str, "developed, kept-back");
}

TEST_ALONE(hardware_mends_what_a_bad_proxy_gets_wrong)
{
    const char *kernel = chain_of("my_xor");
    GString *pairs = g_string_new(PAIRS);
    g_string_replace(pairs, "real: 'xorq",
                     "hardware: {unit: logic, latency: real, throughput: real}, real: 'xorq", 1);
    save("pairs.yaml", pairs->str);
    const json_t *result =
        result_at(RECORD(0, "validate", "--time", "0.2", kernel, "--isa", "pairs.yaml"), 0);
    ck_assert_double_lt(field_number(result, "similar.estimate.value"), -200);
    ASSERT_BETWEEN(field_number(result, "error_percent.estimate.value"), -25, 25);
    ASSERT_LACKS(field_text(json_array_get(field(result, "assumptions"), 0), "stand_in"), "xor");
}

SLOW_TEST(every_pair_runs_on_its_kinds_of_workload_or_is_skipped)
{
    NEEDS_CPU("avx2");
    const json_t *record = RECORD(0, "validate", "--size", "256");
    /* Above the median in docs/results.md, as these timings are brief and share the machine. */
    ck_assert_double_lt(field_number(record, "summary.median_error"), 6);
    ck_assert_double_gt(field_number(record, "summary.inside_band"),
                        0.6 * field_number(record, "summary.cases"));
    ck_assert_str_eq(field_text(result_at(record, 0), "target"), "mul_epu32");
    ck_assert_str_eq(field_text(result_at(record, 0), "kernel"), "ntt_paper");
    EACH_JSON (pair, field(record_of(PISA(0, "validate", "--list", "--json")), "pairs")) {
        GString *seen = g_string_new(NULL);
        EACH_JSON (result, field(record, "results"))
            if (field_is(result, "target", field_text(pair, "target"))) {
                const char *key = field(result, "bound") ? "bound" : "values";
                g_string_append(seen, field_text(result, field_is(result, "status", "ok") ? key : "status"));
            }
        const char *expected =
            field(pair, "missing") ? "^skipped$" : "^(throughput|latency|memory|replayed)+$";
        ck_assert_msg(seen->len && g_regex_match_simple(expected, seen->str, 0, 0), "%s: %s",
                      field_text(pair, "target"), seen->str);
    }
}
