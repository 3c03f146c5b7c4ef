/* What would make a figure wrong is harmless, widens the band, or ends in a refusal. */
#include "tests/harness.h"

#define WITH_HIGH "--isa", in_tree("tests/cases/high.yaml")
#define EACH_WORD(statement) "for (size_t i = 0; i < d->n; i++) { " statement " }"

static void assert_unfair(const json_t *record, const char *words)
{
    const json_t *result = result_at(record, 0);
    ck_assert_str_eq(field_text(result, "status"), "unfair");
    ck_assert_ptr_null(field(result, "speedup"));
    ASSERT_HAS(field_text(result, "message"), words);
}

static void describe(const char *instruction)
{
    save("e.yaml", g_strdup_printf("extension: e\ninstructions:\n- {mnemonic: m, %s}\n", instruction));
}

/* `condition` says in which builds the helper stays a call. */
static const char *save_with_helper(const char *condition)
{
    return save("k.c", g_strdup_printf("#include <pisa/kernel.h>\n#include <pisa/high.h>\n"
                                       "#if %s\n__attribute__((noinline))\n#endif\n"
                                       "static uint64_t step(uint64_t x) { return mulhi(x, 77) ^ x; }\n"
                                       "static void k(pisa_data *d) { %s }\n"
                                       "PISA_KERNEL(k, .inputs = 1, .outputs = 1);\n",
                                       condition, EACH_WORD("d->out[0][i] = step(d->in[0][i]);")));
}

TEST(a_call_that_only_the_stand_ins_make_is_refused)
{
    assert_unfair(RECORD(1, "project", save_with_helper("PISA_BUILD != PISA_BUILD_baseline"), WITH_HIGH),
                  "k.c:6: in k, the compiler inlines step with the baseline");
}

SLOW_TEST(calls_that_only_the_baseline_makes_widen_the_band)
{
    const json_t *inlined = result_at(RECORD(0, "project", save_with_helper("0"), WITH_HIGH), 0);
    const json_t *called =
        result_at(RECORD(0, "project", save_with_helper("PISA_BUILD == PISA_BUILD_baseline"), WITH_HIGH), 0);
    ck_assert_str_eq(warning_of(inlined, "inlining"), "");
    ASSERT_HAS(warning_of(called, "inlining"), "always_inline");
    ck_assert_double_lt(field_number(called, "speedup.band.low"), field_number(inlined, "speedup.band.high"));
}

TEST(a_kernel_that_meets_denormals_is_refused)
{
    describe("intrinsic: 'double m(double a)', tied: a, lane: 'result = a * 2;', baseline: 'return a * 2;', "
             "proxy: 'addsd $a, $result'");
    const char *k = save_kernel("pisa/e.h",
                                "volatile double tiny = 1e-310; ((double *)d->out[0])[0] = m(1.0 + "
                                "(double)(d->in[0][0] % 9)) * tiny * tiny;",
                                "");
    assert_unfair(RECORD(1, "project", k), "meets denormals");
}

TEST(lines_that_a_stand_in_misses_matter_beyond_the_first_cache)
{
    describe("intrinsic: 'uint64_t m(const uint64_t *p, uint64_t i)', emulate: 'return p[i];', "
             "hardware: {unit: load}");
    const char *k = save_kernel("pisa/e.h", EACH_WORD("d->out[0][i] = m(d->in[0], d->in[1][i] % d->n);"), "");
    assert_unfair(RECORD(1, "project", k, "--size", "32768"), "cache lines");
    ck_assert_ptr_nonnull(field(result_at(RECORD(0, "project", k, "--size", "256"), 0), "speedup"));
}

TEST(only_printing_in_every_timed_call_is_refused)
{
    assert_unfair(RECORD(1, "project", save_kernel(NULL, "d->out[0][0] = 1; puts(\"}\");", "")),
                  "the timed call prints");
    RECORD(0, "project", save_kernel(NULL, "static int n; d->out[0][0] = 1; if (!n++) puts(\"}\");", ""));
}

TEST(avx512_in_a_baseline_must_be_meant)
{
    NEEDS_CPU("avx512f");
    const char *k = save_kernel(
        "pisa/high.h", "__asm__(\"vpaddq %zmm0, %zmm0, %zmm0\"); d->out[0][0] = mulhi(d->in[0][0], 77);", "");
    assert_unfair(RECORD(1, "project", k, WITH_HIGH), "AVX-512 instructions, in k,");
    RECORD(0, "project", k, WITH_HIGH, "--", "-mavx512f");
}

TEST(sse_among_wider_vectors_is_refused_where_it_stalls)
{
    NEEDS_CPU("avx2");
    describe("intrinsic: '__m256i m(__m256i a)', tied: a, lane: 'result = a;', proxy: 'paddq $a.xmm, "
             "$result.xmm'");
    const char *k = save_kernel("pisa/e.h", "*(__m256i *)d->out[0] = m(*(__m256i *)d->in[0]);", "");
    if (cpu_is_amd())
        ck_assert_str_eq(warning_of(result_at(RECORD(0, "project", k), 0), "legacy-sse"), "");
    else
        assert_unfair(RECORD(1, "project", k), "'paddq");
}

/* Left alone, the multiplies would be one chain of three cycles each. */
TEST_ALONE(a_forms_false_dependency_is_broken)
{
    describe("intrinsic: 'uint64_t m(uint64_t a)', lane: 'result = a * a;', baseline: 'return a * a;', "
             "proxy: 'imulq $a, $result'");
    const char *k = save_kernel(
        "pisa/e.h", "const pisa_data e = *d; for (size_t i = 0; i < e.n; i++) e.out[0][i] = m(e.in[0][i]);",
        "");
    const json_t *result =
        result_at(RECORD(0, "project", k, "--time", "0.3", "--", "-fno-tree-vectorize"), 0);
    ck_assert_str_eq(warning_of(result, "false-dependency"), "");
    ck_assert_double_gt(field_number(result, "speedup.proxy.value"), 0.55);
}

/* `words` are those that choose the branches. */
static const json_t *with_branches_on(const char *words)
{
    const char *body = g_strdup_printf(
        "static uint64_t fixed[4096]; if (!fixed[0]) for (int i = 0; i < 4096; i++) fixed[i] = "
        "(uint64_t)rand() | 1;\nuint64_t x = 7; for (size_t i = 0; i < d->n; i++) { x = mulhi(x, -3) + "
        "d->in[0][i];\nif (%s[i] & 64) __asm__ volatile(\"nop\"); } d->out[0][0] = x;",
        words);
    return result_at(RECORD(0, "project", save_kernel("pisa/high.h", body, ""), WITH_HIGH, "--time", "0.5"),
                     0);
}

SLOW_TEST_ALONE(the_band_of_learnt_branches_holds_those_that_cannot_be_learnt)
{
    const json_t *learnt = with_branches_on("fixed"), *fresh = with_branches_on("d->in[1]");
    ASSERT_HAS(warning_of(learnt, "learnt-branches"), "a predictor learns");
    ck_assert_str_eq(warning_of(fresh, "learnt-branches"), "");
    ck_assert_double_lt(field_number(learnt, "speedup.band.low"), field_number(fresh, "speedup.band.high"));
    ck_assert_double_gt(field_number(learnt, "bounds.doubts.unlearnt"), 0);
}

SLOW_TEST(the_band_of_a_parked_mask_reaches_to_code_without_the_moves)
{
    NEEDS_CPU("avx512dq");
    const char *k =
        save_kernel("pisa/mqx.h",
                    "const pisa_data e = *d; __mmask8 c = 0; for (size_t i = 0; i < e.n; i += 8) { "
                    "_mm512_store_si512(e.out[0] + i, _mm512_adc_epi64(_mm512_load_si512(e.in[0] + i), "
                    "_mm512_load_si512(e.in[1] + i), c, &c)); __asm__(\"\" : \"+r\"(c)); }",
                    "");
    const json_t *parked = result_at(RECORD(0, "project", k), 0);
    ASSERT_HAS(warning_of(parked, "parked-mask"), "out of the mask registers");
    ck_assert_double_gt(field_number(parked, "speedup.band.high"),
                        1.5 * field_number(parked, "speedup.estimate.value"));
}

/* It takes twice as long where it starts a cache line, as the compiler has it do. */
TEST_ALONE(the_band_reaches_to_the_best_place_for_the_code)
{
    const char *k = save_kernel(
        "pisa/high.h",
        "uint64_t x = d->in[0][0], one = 1; d->out[0][0] = mulhi(x, 77);\n"
        "uintptr_t place = (uintptr_t)k; __asm__(\"\" : \"+r\"(place));\n"
        "const int rounds = PISA_HAS_HIGH_MULHQ && place % 64 == 0 ? 2000 : 1000;\n"
        "for (int i = 0; i < rounds; i++) __asm__ volatile(\"imulq %1, %0\" : \"+r\"(x) : \"r\"(one));",
        "");
    const json_t *result = result_at(RECORD(0, "project", k, WITH_HIGH, "--time", "0.2"), 0);
    ASSERT_BETWEEN(field_number(result, "speedup.estimate.value"), 0.45, 0.55);
    ASSERT_BETWEEN(field_number(result, "bounds.doubts.misplaced"), 0.7, 1.2);
    ck_assert_double_gt(field_number(result, "speedup.band.high"), 0.85);
}
