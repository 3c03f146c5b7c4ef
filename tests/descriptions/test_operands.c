/* Operands of every kind: floats, narrow and signed integers, memory, and registers at another width. */
#include "proxies/include/pisa/detail/floats.h"
#include "tests/harness.h"
#include <math.h>

static const char *const BUILT_WITH[][3] = {{"gcc", "-O2", "real"},
                                            {"clang", "-O2", "real"},
                                            {"gcc", "-O0", "baseline"},
                                            {"clang", "-O2", "baseline"}};

SLOW_TEST_EACH(the_emulation_equals_the_real_instruction, G_N_ELEMENTS(BUILT_WITH))
{
    NEEDS_CPU("avx2");
    NEEDS_CPU("fma");
    NEEDS_PROGRAM(BUILT_WITH[_i][0]);
    save("pisa/kinds.h", PISA(0, "isa", in_tree("tests/cases/kinds.yaml"), "--header")->out->str);
    RUN(0, BUILT_WITH[_i][0], BUILT_WITH[_i][1], g_strconcat("-DPISA_MODE=", BUILT_WITH[_i][2], NULL),
        "-march=native", "-Wall", "-Werror", "-I.", "-I", in_build("include"), in_tree("tests/cases/kinds.c"),
        "-lm");
    ck_assert_str_eq(RUN(0, "./a.out")->out->str, "");
}

SLOW_TEST_EACH(isa_checks_and_measures_every_kind, 2)
{
    NEEDS_CPU("avx2");
    NEEDS_CPU("fma");
    NEEDS_PROGRAM(COMPILERS[_i]);
    const json_t *record = RECORD(0, "isa", "--cc", COMPILERS[_i], in_tree("tests/cases/kinds.yaml"));
    ck_assert_uint_eq(json_array_size(field(record, "results")), 14);
    EACH_JSON (result, field(record, "results"))
        ck_assert_msg(field_number(result, "forms.proxy.throughput") > 0 &&
                          !*warning_of(result, "not-checked"),
                      "%s", field_text(result, "kernel"));
}

TEST(small_floats_convert_exactly_and_round_to_even)
{
    for (unsigned bits = 0; bits < 1 << 16; bits++) {
        const float half = pisa_from_half((uint16_t)bits), brain = pisa_from_bf16((uint16_t)bits);
        ck_assert(isnan(half) || pisa_to_half(half) == bits);
        ck_assert(isnan(brain) || pisa_to_bf16(brain) == bits);
    }
    for (unsigned bits = 0; bits < 0x7e; bits++) {
        const double here = pisa_from_e4m3((uint8_t)bits), next = pisa_from_e4m3((uint8_t)(bits + 1));
        ck_assert_uint_eq(pisa_to_e4m3(-here), bits | 0x80);
        ck_assert_uint_eq(pisa_to_e4m3((here + next) / 2), bits + bits % 2);
        ck_assert_uint_eq(pisa_to_e4m3(nextafter((here + next) / 2, next)), bits + 1);
        ck_assert(bits > 0x7c || pisa_from_e5m2((uint8_t)bits) == pisa_from_half((uint16_t)(bits << 8)));
    }
    ck_assert(pisa_from_e4m3(0x7e) == 448 && pisa_from_e4m3(1) == 0x1p-9F && isnan(pisa_from_e4m3(0x7f)));
    ck_assert(pisa_to_e4m3(464) == 0x7e && pisa_to_e4m3(465) == 0x7f && pisa_to_e5m2(1e9) == 0x7c);
}

static const struct {
    const char *intrinsic, *keys, *says;
} FAULTS[] = {
    {"void f(uint32_t *p, uint32_t a)", "lane: 'p[a]++;', proxy: 'incl ($p)'", "memory: {p: write}"},
    {"void f(uint64_t *p, uint64_t a)", "emulate: '*p = a;', proxy: 'movq $a, ($p)'", "memory: {p: write}"},
    {"int f(const int *p)", "lane: 'result = *p;', proxy: 'incl ($p)'", "only read"},
    {"int f(int a)", "lane: ';', memory: {a: write}, proxy: 'nop'", "no pointer"},
    {"int f(int *p)", "lane: ';', memory: {p: poke}, proxy: 'nop'", "read write"},
    {"int f(int a)", "lane: ';', proxy: 'movl $a.xmm, $result'", "8 16 32 64"},
    {"int f(int a, int b)", "lane: ';', fold: a, proxy: 'rorxl $3, $b, $a'", "'fold'"},
    {"int f(int a, int b)", "lane: ';', registers: {a: rax, b: rax}, proxy: 'nop'", "one register"},
    {"int f(int a)", "lane: ';', proxy: 'ret'", "leaves the code"},
    {"__m128 f(__m128i a)", "lane: ';', elements: {a: e4m4}, proxy: 'nop'", "'e4m3'"},
    {"__m128d f(__m128d a)", "lane: ';', lane_bits: 32, proxy: 'nop'", "4 lanes"},
};

TEST_EACH(every_command_refuses_a_bad_description_alike, G_N_ELEMENTS(FAULTS))
{
    save("bad.yaml",
         g_strdup_printf("extension: bad\ninstructions:\n  - {mnemonic: m, intrinsic: '%s', %s}\n",
                         FAULTS[_i].intrinsic, FAULTS[_i].keys));
    const char *said = PISA(2, "isa", "bad.yaml")->err->str;
    ASSERT_HAS(said, "bad.yaml:3: ");
    ASSERT_HAS(said, FAULTS[_i].says);
    ck_assert_str_eq(PISA(2, "project", "--isa", "bad.yaml", save_kernel("pisa/bad.h", "", ""))->err->str,
                     said);
}

static const char *float_kernel(const char *sum, const char *fields)
{
    return save("k.c", g_strdup_printf(
                           "#include <pisa/kernel.h>\n#define X ((float *)d->in[0])[i]\n"
                           "#define EACH for (size_t i = 0; i < 2 * d->n; i++) ((float *)d->out[0])[i] =\n"
                           "static void k(pisa_data *d) { EACH %s; }\n"
                           "static void plain(pisa_data *d) { EACH X / 3; }\n"
                           "PISA_KERNEL(k, .inputs = 1, .outputs = 1, .reference = plain, %s);\n",
                           sum, fields));
}

TEST(floats_may_round_differently_within_the_tolerance)
{
    const json_t *exact =
        result_at(RECORD(1, "project", float_kernel("X * (1.0f / 3)", ".element = PISA_F32")), 0);
    ASSERT_BETWEEN(field_number(exact, "mismatch.relative_error"), 1e-8, 2e-7);
    const double input =
        g_ascii_strtod(field_text(json_array_get(field(exact, "mismatch.inputs"), 0), "value"), NULL);
    ASSERT_BETWEEN(fabs(input), 0.25, 4);
    RECORD(0, "project", float_kernel("X * (1.0f / 3)", ".element = PISA_F32, .tolerance = 1e-6"));
    RECORD(1, "project",
           float_kernel("X * X / X / 3", ".element = PISA_F32, .tolerance = 1e-6")); /* NaN at zero */
    ASSERT_HAS(
        field_text(result_at(RECORD(2, "project", float_kernel("X", ".tolerance = 1e-6")), 0), "message"),
        ".element");
}

/* The stand-in overwrites the first bin, and counts nothing. */
static const char COUNTER[] =
    "extension: count\ninstructions:\n"
    "  - {mnemonic: cnt, intrinsic: 'void count(uint32_t *bins, uint64_t a)', memory: {bins: write},\n"
    "     lane: 'bins[a & 15]++; bins[(a >> 4 & 15) + 16]++;', proxy: 'movq $a, ($bins)'}\n";

SLOW_TEST_EACH(memory_is_put_right_only_where_it_steers, 4)
{
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    const bool steers = _i / 2;
    const char *body = g_strdup_printf(
        "uint32_t bins[32] = {0};\nfor (size_t i = 0; i < d->n; i++) count(bins, d->in[0][i]);\n"
        "for (int i = 0; i < 32; i++) d->out[0][i] = %s;",
        steers ? "d->in[1][bins[i] - 1 + !bins[i]]" : "bins[i]");
    const json_t *result =
        result_at(RECORD(0, "project", "--cc", COMPILERS[_i % 2], "--isa", save("count.yaml", COUNTER),
                         save_kernel("pisa/count.h", body, "")),
                  0);
    ck_assert_str_eq(field_text(result, "values"), steers ? "replayed" : "garbage");
}

SLOW_TEST(an_instruction_that_overruns_an_array_is_caught)
{
    const char *kernel =
        save_kernel("pisa/count.h", "count((uint32_t *)(d->out[0] + d->n - 8), d->in[0][0]);", "");
    const json_t *record = RECORD(1, "project", "--isa", save("count.yaml", COUNTER), kernel);
    ASSERT_HAS(field_text(result_at(record, 0), "message"), "past the end of out[0]");
}

/* Read as floats, these small integers are denormals, which cost some CPUs a hundred cycles each. */
SLOW_TEST_ALONE(a_stand_in_is_not_slowed_by_denormals_of_its_own)
{
    NEEDS_CPU("avx2");
    save("m.yaml",
         "extension: m\nrequires: [avx2]\ninstructions:\n"
         "  - {mnemonic: m, intrinsic: '__m256i m(__m256i a, __m256i b)', lane: 'result = a + b;',\n"
         "     baseline: 'return _mm256_add_epi64(a, b);', proxy: 'vmulps $b, $a, $result'}\n");
    const char *kernel =
        save_kernel("pisa/m.h",
                    "__m256i *in = (void *)d->in[0], *out = (void *)d->out[0];\n"
                    "for (size_t i = 0, n = d->n / 4; i < n; i++)\n"
                    "out[i] = m(m(_mm256_srli_epi32(in[i], 12), (__m256i)_mm256_set1_ps(1.5f)), in[i]);",
                    "");
    const json_t *result = result_at(RECORD(0, "project", "--time", "0.1", kernel), 0);
    ck_assert_str_eq(field_text(result, "values"), "garbage");
    ASSERT_BETWEEN(field_number(result, "speedup.estimate.value"), 0.4, 2);
}

SLOW_TEST(gcc_folds_a_load_and_the_audit_still_sees_it)
{
    NEEDS_CPU("avx2");
    NEEDS_CPU("fma");
    const char *kernel = save_kernel(
        "pisa/kinds.h",
        "__m256d *a = (void *)d->in[0], *b = (void *)d->in[1], *out = (void *)d->out[0];\n"
        "volatile __m256d spilt[4];\nfor (size_t i = 0; i < 4; i++) spilt[i] = b[i];\n"
        "for (size_t i = 0; i < 4; i++) out[i] = larger(larger(a[i], b[i + 4]), ((__m256d *)spilt)[i]);",
        ".element = PISA_F64");
    RECORD(0, "project", "--cc", "gcc", "--isa", in_tree("tests/cases/kinds.yaml"), kernel, "-o", "out");
    ck_assert(g_regex_match_simple("vmaxpd +\\S*\\(", load("out/ports.txt"), 0, 0));
}

static const char *const EXAMPLES[] = {"bytedot", "bytematch", "fp8dot", "histogram", "select", "sha512"};

SLOW_TEST_EACH(every_example_passes_its_check, 2 * G_N_ELEMENTS(EXAMPLES))
{
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    NEEDS_CPU("avx2");
    NEEDS(cpu_has("avxvnni") || _i / 2 != 0, "avxvnni");
    PISA(0, "init", "--example", EXAMPLES[_i / 2]);
    const json_t *record = RECORD(0, "project", "--cc", COMPILERS[_i % 2], "kernel.c");
    EACH_JSON (result, field(record, "results")) {
        ASSERT_HAS(field_joined(result, "check.builds", " "), "reference");
        ck_assert(field(result, "speedup") || field_is(result, "status", "static"));
    }
    RECORD(0, "isa", "--cc", COMPILERS[_i % 2], g_strconcat(EXAMPLES[_i / 2], ".yaml", NULL));
}

TEST(an_unknown_example_is_named)
{
    ASSERT_HAS(PISA(2, "init", "--example", "histogramm")->err->str, "'histogram'");
}

TEST(outputs_that_are_all_nan_prove_nothing)
{
    const char *kernel =
        save_kernel(NULL, "((double *)d->out[0])[0] = __builtin_nan(\"\");", ".element = PISA_F64");
    ASSERT_HAS(field_text(result_at(RECORD(2, "project", kernel), 0), "message"), "NaNs");
}

/* A scatter and a gather clear their mask, a gather may not write its index, and the tie changes type. */
SLOW_TEST_EACH(the_compiler_is_told_all_that_a_form_overwrites, 2)
{
    NEEDS_CPU("avx512f");
    NEEDS_PROGRAM(COMPILERS[_i]);
    save(
        "m.yaml",
        "extension: m\ninstructions:\n"
        "  - {mnemonic: put, intrinsic: 'void put(int *p, __mmask16 k, __m512i i)', memory: {p: write}, "
        "lane_bits: 32,\n"
        "     lane: 'if (k) p[i] = i;', proxy: 'vpscatterdd $i, ($p,$i,4){$k}'}\n"
        "  - {mnemonic: get, intrinsic: '__m512i get(const int *p, __mmask16 k, __m512i i)', lane_bits: 32,\n"
        "     lane: 'result = k ? p[i] : 0;', proxy: 'vpgatherdd ($p,$i,4), $result{$k}'}\n"
        "  - {mnemonic: cvt, intrinsic: '__m512 cvt(__m512i a)', tied: a, lane: 'result = a;', proxy: "
        "'vpslld $1, $a, $result'}\n");
    const char *kernel = save_kernel(
        "pisa/m.h",
        "__m512i *in = (void *)d->in[0]; const __mmask16 k = d->in[1][0];\n"
        "for (size_t j = 0; j < d->n / 8; j++) put((int *)d->out[0], k, _mm512_srli_epi32(in[j], 24));\n"
        "((__m512 *)d->out[0])[99] = cvt(get((int *)d->in[1], k, _mm512_srli_epi32(in[0], 24)));",
        "");
    ck_assert(field(result_at(RECORD(0, "project", "--cc", COMPILERS[_i], kernel), 0), "speedup"));
}
