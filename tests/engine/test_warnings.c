/* The warnings that no other file's subject brings on, and the table of them all. */
#include "pisa/engine/speedup.h"
#include "pisa/engine/timing/noise.h"
#include "pisa/studies/instructions.h"
#include "reports/record.h"
#include "tests/port_reports.h"

#define WITH_HIGH "--isa", in_tree("tests/cases/high.yaml")
#define EACH_WORD(statement) "for (size_t i = 0; i < d->n; i++) { " statement " }"

static const json_t *recorded(const GArray *warnings)
{
    json_t *owner = json_object();
    record_add_warnings(owner, warnings);
    return owner;
}

static void assert_warned(const json_t *owner, const char *code, const char *words)
{
    ck_assert_msg(strstr(warning_of(owner, code), words), "no %s with '%s' in %.1500s", code, words,
                  json_dumps(field(owner, "warnings"), 0));
}

TEST(every_code_is_in_the_manual_and_in_a_test)
{
    const char *manual = load(in_tree("docs/warnings.md"));
    const char *tests = RUN(0, "grep", "-rh", "--include=test_*.c", "", in_tree("tests"))->out->str;
    GPtrArray *codes = strings_new();
    for (warning_kind kind = 0; kind < WARNING_KINDS; kind++) {
        ASSERT_HAS(manual, g_strdup_printf("\n| `%s` |", warning_code(kind)));
        ck_assert_msg(strstr(tests, g_strdup_printf("\"%s\"", warning_code(kind))), "%s has no test",
                      warning_code(kind));
        strings_add_once(codes, warning_code(kind));
    }
    ck_assert_uint_eq(g_strv_length(g_strsplit(manual, "\n| `", -1)) - 1, codes->len);
}

TEST(a_record_holds_a_warnings_code_sentence_and_facts)
{
    const char *k = save_kernel(NULL, "\n#warning mind {this} %s\n(void)d;", "");
    const json_t *result = result_at(RECORD(0, "project", k), 0);
    assert_warned(result, "compiler", "mind {this} %s");
    assert_warned(result, "no-output", "k never changes its outputs");
    EACH_JSON (each, field(result, "warnings"))
        if (field_is(each, "code", "no-output"))
            ck_assert_str_eq(field_text(each, "facts.kernel"), "k");
}

TEST(results_left_in_ever_new_places_are_replayed)
{
    const char *k = save_kernel("pisa/high.h",
                                "static uint64_t log[1 << 16], at; log[at++ % (1 << 16)] = d->out[0][0] = "
                                "mulhi(d->in[0][0], 77); __asm__(\"\" : : \"r\"(log));",
                                "");
    const json_t *result = result_at(RECORD(0, "project", k, WITH_HIGH), 0);
    assert_warned(result, "spreading", "new places");
    ck_assert_str_eq(field_text(result, "values"), "replayed");
}

TEST(an_instruction_that_seldom_runs_proves_little)
{
    save("e.yaml", "extension: e\ninstructions:\n- {mnemonic: m, intrinsic: 'uint64_t m(uint64_t a)', tied: "
                   "a, lane: 'result = ~a;', real: 'notq $result', proxy: 'negq $result'}\n");
    const char *k = save_kernel(
        "pisa/e.h", EACH_WORD("d->out[0][i] = d->in[0][i] * 77;") "d->out[0][0] = m(d->in[0][0]);", "");
    assert_warned(result_at(RECORD(0, "validate", k), 0), "rare", "m is only 0.");
}

static const struct {
    const char *instruction, *code, *words;
} DESCRIBED[] = {
    {"intrinsic: 'uint64_t m(uint64_t a)', lane: 'result = a;', hardware: {unit: multiply, latency: 1}",
     "extrapolated", "hardware of m"},
    {"intrinsic: 'uint64_t m(uint64_t a)', lane: 'result = a;', proxy: 'rdpmc; movq $a, $result'",
     "not-measured", "cannot run alone"},
    {"intrinsic: 'uint64_t m(uint64_t a)', emulate: 'return *(volatile uint64_t *)a;', proxy: 'movq $a, "
     "$result'",
     "not-checked", "arbitrary operands"},
    {"intrinsic: '__m256i m(__m256i a)', tied: a, lane_bits: 64, lane: 'result = a;', proxy: 'paddq $a.xmm, "
     "$result.xmm'",
     "legacy-sse", "paddq"},
};

TEST_EACH(a_doubtful_description_is_warned_of, G_N_ELEMENTS(DESCRIBED))
{
    NEEDS_CPU("avx2");
    const json_t *record =
        RECORD(0, "isa",
               save("e.yaml", g_strdup_printf("extension: e\ninstructions:\n- {mnemonic: m, %s}\n",
                                              DESCRIBED[_i].instruction)));
    assert_warned(*warning_of(record, DESCRIBED[_i].code) ? record : result_at(record, 0), DESCRIBED[_i].code,
                  DESCRIBED[_i].words);
}

TEST(a_stand_in_that_misses_its_hardware_is_warned_of)
{
    instruction_result missed = {result_new("m", NULL),
                                 .asked = {"m", .unit = "add", .longest_latency = 4, .throughput = 0.5}};
    missed.forms[0] = (form_figures){.measured = {[SHAPE_LATENCY] = 4.2, [SHAPE_THROUGHPUT] = 0.6}};
    instructions_warn_of_unmet_hardware(&missed);
    ck_assert_uint_eq(missed.result->warnings->len, 0);
    missed.forms[0] = (form_figures){.measured = {[SHAPE_LATENCY] = 7, [SHAPE_THROUGHPUT] = 1.5}};
    instructions_warn_of_unmet_hardware(&missed);
    assert_warned(recorded(missed.result->warnings), "unmet-latency", "latency of 4, but measures 7.0");
    assert_warned(recorded(missed.result->warnings), "glue", "throughput of 1.5, not 0.5");
}

TEST(a_wide_interval_is_called_noise)
{
    GArray *warnings = VALUES_NEW(warning);
    const noise quiet = {samples_of((double[]){13}, 1), .least = 13};
    noise_warn(&quiet, g_ptr_array_new(), 0.02, warnings);
    ck_assert_uint_eq(warnings->len, 0);
    noise_warn(&quiet, g_ptr_array_new(), 0.041, warnings);
    assert_warned(recorded(warnings), "noisy", "±4.1%");
}

TEST(costly_replay_and_short_calls_are_warned_of)
{
    result *r = result_new("f", "k.c");
    r->functions = strings_split("f", " ");
    r->ghz = 2;
    r->units = 1;
    r->terms.load.uses = 10;
    r->terms.doubts.overlap = r->terms.doubts.overlapped = 1;
    r->samples[ENTRANT_BASELINE] = samples_of(&(double){120}, 1);
    r->samples[ENTRANT_PROXY] = r->samples[ENTRANT_CAUTIOUS] = r->samples[ENTRANT_PADDED] =
        samples_of(&(double){100}, 1);
    r->samples[ENTRANT_DOUBLED_REPLAY] = samples_of(&(double){130}, 1);
    speedup_compute(r);
    speedup_judge(r, g_ptr_array_new());
    assert_warned(recorded(r->warnings), "replay-cost", "+30%");
    assert_warned(recorded(r->warnings), "short-calls", "f takes only 140 cycles");

    g_array_index(r->samples[ENTRANT_DOUBLED_REPLAY], double, 0) = 190;
    g_array_set_size(r->warnings, 0);
    r->replay.line = "k.c:7";
    speedup_compute(r);
    speedup_judge(r, g_ptr_array_new());
    assert_warned(recorded(r->warnings), "replay-cost", "Most true values come back at k.c:7");
}

TEST(a_line_of_a_dump_without_an_address_is_said_to_be_skipped)
{
    NEEDS_LLVM;
    save("dump.txt", "0000000000000000 <f>:\nint f(int a) {\n   0:\t48 01 c3\tadd    %rax,%rbx\nimul "
                     "%rax,%rbx\n   3:\t48 ff c0\tinc    %rax\n");
    assert_warned(MODELLED("skylake", "dump.txt"), "skipped-line", "Line 4");
}

TEST(a_model_that_pisa_does_not_know_is_doubted)
{
    NEEDS_LLVM;
    save("newer",
         "#!/bin/bash\n[ \"$2\" = -mcpu=help ] && echo '  future - Select the future processor.' >&2\n"
         "exec llvm-mca \"${@/=future/=skylake}\"\n");
    RUN(0, "chmod", "+x", "newer");
    assert_warned(MODELLED("future", "--llvm-mca", "./newer", save("a.s", "vaddps %ymm0, %ymm1, %ymm2\n")),
                  "unknown-cpu", "'future'");
}

SLOW_TEST(a_host_without_the_features_says_what_it_left_out)
{
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    assert_warned(result_at(RECORD(0, "project", in_tree("tests/cases/add256.c")), 0), "not-audited",
                  "avx512");
    assert_warned(RECORD(0, "isa", in_tree("validate/pairs/real_kandn.yaml")), "static", "were not measured");
    assert_warned(RECORD(0, "bench", "--kernel", "batch", "--size", "256"), "skipped", "rows that need it");
}

TEST(a_build_that_misses_a_write_and_goes_on_is_warned_of)
{
    save("tree/a.c",
         "#include <pisa/high.h>\nint main(int n, char **v) { return mulhi((uint64_t)n, 7) != 0; }\n");
    const char *build = g_strdup_printf("touch '%s/stamp'; $CC -O2 a.c -o a", g_get_current_dir());
    assert_warned(
        result_at(RECORD(0, "project", WITH_HIGH, "--source", "tree", "--build", build, "--run", "./a"), 0),
        "stopped-write", "/stamp");
}
