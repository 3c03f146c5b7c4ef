/* Kernels whose results steer are timed on true values, or refused with the reason. */
#include "pisa/estimate/band.h"
#include "tests/harness.h"

static void expect_replayed(const json_t *record)
{
    ck_assert_uint_gt(json_array_size(field(record, "results")), 0);
    EACH_JSON (result, field(record, "results"))
        ck_assert_msg(field_is(result, "values", "replayed") && field(result, "speedup.band"), "%s",
                      field_text(result, "kernel"));
}

static const char *const BUILT_WITH[][2] = {
    {"gcc", "-O2"}, {"clang", "-O2"}, {"gcc", "-O0"}, {"clang", "-Os"}};

SLOW_TEST_EACH(the_cursor_survives_any_shape_of_code, G_N_ELEMENTS(BUILT_WITH))
{
    NEEDS_PROGRAM(BUILT_WITH[_i][0]);
    expect_replayed(RECORD(0, "project", "--cc", BUILT_WITH[_i][0], in_tree("tests/cases/shapes.c"), "--",
                           BUILT_WITH[_i][1]));
}

SLOW_TEST_EACH(everything_that_steers_can_be_replayed, 2)
{
    NEEDS_CPU("avx512dq");
    NEEDS_PROGRAM(COMPILERS[_i]);
    expect_replayed(RECORD(0, "project", "--values", "replayed", "--cc", COMPILERS[_i],
                           in_tree("tests/cases/steers.c"), in_tree("tests/cases/steers512.c")));
}

#define HIGH "--isa", in_tree("tests/cases/high.yaml")

/* The proxy gives 0, on which the inner loop would not run. In truth that loop is nearly all the work. */
#define TRUE_WORK                                                                                            \
    "uint64_t x = 3;\nfor (size_t i = 0; i < 64; i++)\nfor (uint64_t j = mulhi(1ul << 63, 400); j > 0; "     \
    "j--) x = x * x + 1;\n"

TEST_ALONE(a_loop_runs_as_often_as_it_truly_would)
{
    const char *kernel = save_kernel("pisa/high.h", TRUE_WORK "d->out[0][0] = x;", "");
    const json_t *record = RECORD(0, "project", "--time", "0.1", HIGH, kernel, "-o", "out");
    expect_replayed(record);
    ASSERT_BETWEEN(field_number(result_at(record, 0), "speedup.estimate.value"), 0.7, 1.4);
    /* 64 × 200 dependent multiplies and adds take 4 cycles each, and no clock runs at 8 GHz. */
    ck_assert_double_gt(field_number(result_at(record, 0), "ns_per_unit.proxy") *
                            field_number(result_at(record, 0), "units"),
                        64 * 200 * 4 / 8.0);
    ck_assert(!field_flag(result_at(record, 0), "fresh_inputs"));
    ASSERT_HAS(PISA(0, "report", "out", "--verbose")->out->str,
               "replayed, since a result decides a branch at k.c:8");
    ASSERT_HAS(PISA(0, "report", "out", "--format", "csv")->out->str, ",replayed,branch k.c:8");
    ASSERT_HAS(PISA(0, "sol", "out", "--preset", "epyc-9965")->out->str, "estimate (projected)");
    ASSERT_LACKS(load("out/ports.txt"), "cmov");
}

static const char *save_program(const char *body)
{
    return save("app.c", g_strconcat("#include <pisa/high.h>\n#include <stdio.h>\n#include <unistd.h>\n"
                                     "int main(void) {\n",
                                     body, "\n}\n", NULL));
}

TEST_ALONE(a_whole_program_is_replayed)
{
    const json_t *record = RECORD(0, "project", HIGH,
                                  save_program(TRUE_WORK "printf(\"%lx\\n\", x); fflush(stdout); _exit(0);"));
    expect_replayed(record);
    ASSERT_BETWEEN(field_number(result_at(record, 0), "speedup.estimate.value"), 0.5, 2);
}

SLOW_TEST_ALONE(explore_carries_the_estimate)
{
    const char *kernel = save_kernel("pisa/high.h", TRUE_WORK "d->out[0][0] = x;", "");
    const json_t *record = RECORD(0, "explore", "--time", "0.1", HIGH, kernel);
    EACH_JSON (result, field(record, "results")) {
        ck_assert_str_eq(field_text(result, "values"),
                         json_array_size(field(result, "features")) ? "replayed" : "garbage");
        ASSERT_BETWEEN(field_number(result, "speedup.estimate.value"), 0.7, 1.4);
    }
    const json_t *gain = json_array_get(field(json_array_get(field(record, "studies"), 0), "gains"), 0);
    ASSERT_BETWEEN(field_number(gain, "alone.estimate.value"), 0.7, 1.4);
}

#define LOOK_UP(key) "*(volatile uint64_t *)&d->in[0][mulhi(" key ", 8)];"

static const struct {
    const char *body, *status, *says;
    int exit_status;
} REFUSED[] = {
    {"d->out[0][0] = 1; " LOOK_UP(
         "__builtin_ia32_rdtsc() * 0x9e3779b97f4a7c15") " d->out[0][1] = d->in[0][0] * 0;\n"
                                                        "for (int i = 0; i < 40; i++) " LOOK_UP(
                                                            "__builtin_ia32_rdtsc() * 0x9e3779b97f4a7c15"),
     "control-flow", "It runs rdtsc at k.c:6", 1},
    {"d->out[0][0] = mulhi(__builtin_ia32_rdtsc(), -1);", "wrong-result", "does not repeat", 1},
    /* These two change only once the timing is under way. */
    {"static int calls; d->out[0][0] = 1; for (volatile int i = ++calls < 100; i < 2; i++) " LOOK_UP(
         "d->in[0][i]"),
     "control-flow", "needed more results than were recorded", 1},
    {"static int calls; d->out[0][0] = 1; for (volatile int i = ++calls > 100; i < 2; i++) " LOOK_UP(
         "d->in[0][i]"),
     "control-flow", "used fewer results than were recorded", 1},
};

SLOW_TEST_EACH(a_kernel_that_does_not_repeat_is_refused, G_N_ELEMENTS(REFUSED))
{
    const json_t *result = result_at(
        RECORD(REFUSED[_i].exit_status, "project", HIGH, save_kernel("pisa/high.h", REFUSED[_i].body, "")),
        0);
    ck_assert_str_eq(field_text(result, "status"), REFUSED[_i].status);
    ASSERT_HAS(field_text(result, "message"), REFUSED[_i].says);
}

SLOW_TEST(a_recording_past_the_limit_is_refused)
{
    NEEDS_CPU("avx512dq");
    const char *kernel =
        save_kernel("pisa/mqx.h",
                    "__m512i x = _mm512_load_si512(d->in[0]);\n"
                    "for (int i = 0; i < 10000000; i++) { x = _mm512_mulhi_epu64(x, ~x) | 1;\n"
                    "x += _mm512_i64gather_epi64(x & 7, d->in[0], 8); }\nd->out[0][0] = x[0];",
                    "");
    const json_t *record = RECORD(2, "project", "--features", "mulhi", kernel);
    ASSERT_HAS(field_text(result_at(record, 0), "message"), "--size");
}
