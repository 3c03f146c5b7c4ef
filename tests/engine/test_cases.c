/* Kernels as users write them. Each file in tests/cases says what pisa must answer. */
#include "base/support/stats.h"
#include "tests/harness.h"

SLOW_TEST_EACH(avx512_cases_give_their_answers, 2)
{
    NEEDS_CPU("avx512dq");
    NEEDS_PROGRAM(COMPILERS[_i]);
    const json_t *record =
        RECORD(1, "project", "--cc", COMPILERS[_i], in_tree("tests/cases/add256.c"),
               in_tree("tests/cases/addmod_high_word.c"), in_tree("tests/cases/branch_on_carry.c"),
               in_tree("tests/cases/carry_chain.c"), in_tree("tests/cases/own_baseline.c"));
    const json_t *add = result_at(record, 0), *wrong = result_at(record, 1), *branch = result_at(record, 2);
    const json_t *chain = result_at(record, 3), *own = result_at(record, 4);

    ck_assert_str_eq(field_text(add, "status"), "ok");
    ck_assert_int_eq(field_integer(add, "sites.vpadcq"), 4);
    ck_assert_str_eq(field_joined(add, "features", ","), "carry,mul");
    ck_assert_double_eq_tol(
        field_number(add, "speedup.proxy.value"),
        field_number(add, "ns_per_unit.baseline") / field_number(add, "ns_per_unit.proxy"), 1e-5);
    ck_assert(field_number(add, "speedup.proxy.low") < field_number(add, "speedup.proxy.high"));

    ck_assert_str_eq(field_text(wrong, "status"), "wrong-result");
    ck_assert_uint_eq(json_array_size(field(wrong, "mismatch.inputs")), 4);
    ASSERT_HAS(field_text(wrong, "message"), "seed 1");
    ck_assert(!field(wrong, "speedup"));

    ck_assert_str_eq(field_text(add, "values"), "garbage");
    ck_assert_str_eq(field_text(branch, "values"), "replayed");
    ASSERT_HAS(field_text(json_array_get(field(branch, "steers"), 0), "source_line"), "branch_on_carry.c:12");
    ck_assert(field(branch, "speedup"));

    ck_assert_str_eq(field_text(chain, "unit"), "word");
    ck_assert(field_number(chain, "ns_per_unit.baseline") <=
              field_number(chain, "ns_per_unit.other_baseline"));

    const bool own_is_faster =
        field_number(own, "ns_per_unit.own_baseline") < field_number(own, "ns_per_unit.baseline");
    ck_assert_str_eq(field_text(own, "speedup.over"), own_is_faster ? "own_baseline" : "baseline");
}

SLOW_TEST_EACH(a_users_extension_is_projected_without_avx512, 2)
{
    NEEDS_CPU("avx2");
    NEEDS_PROGRAM(COMPILERS[_i]);
    const json_t *record =
        RECORD(0, "project", "--cc", COMPILERS[_i], "--isa", in_tree("tests/cases/mulhi.yaml"), "--size",
               "64,2^8..2^9", in_tree("tests/cases/divide_by_ten.c"));
    for (size_t i = 0; i < 3; i++) {
        const json_t *result = result_at(record, i);
        ck_assert_int_eq(field_integer(result, "size"), i ? 128 << i : 64);
        ck_assert_int_eq(field_integer(result, "units"), 2 * field_integer(result, "size"));
        ck_assert_int_eq(field_integer(result, "sites.vpmulhud"), 1);
        ASSERT_HAS(field_joined(result, "flags", " "), "-mno-avx512f");
    }
}

SLOW_TEST_EACH(the_bundled_kernels_pass, 2)
{
    NEEDS_CPU("avx512dq");
    NEEDS_PROGRAM(COMPILERS[_i]);
    const json_t *record = RECORD(0, "project", "--cc", COMPILERS[_i], "--size", "256",
                                  in_tree("kernels/ntt.c"), in_tree("kernels/blas.c"));
    ck_assert_str_eq(field_text(result_at(record, 0), "unit"), "butterfly");
    ck_assert_int_eq(field_integer(result_at(record, 0), "units"), 1024);
    EACH_JSON (result, field(record, "results")) {
        ck_assert(field(result, "speedup") && json_object_size(field(result, "sites")) > 0 &&
                  field_is(result, "values", "garbage"));
        /* Its own baseline calls mod128, which may branch on its inputs like any library. */
        ck_assert(field_flag(result, "fresh_inputs") == field_is(result, "kernel", "ntt_tuned"));
    }
}

/* These sizes have each kind of cyclic root. */
SLOW_TEST_EACH(the_tuned_ntt_passes_at_both_widths, 2)
{
    NEEDS_CPU(_i ? "avx512dq" : "avx2");
    const json_t *record = RECORD(0, "project", "--kernel", "ntt_tuned", "--size", "2^12,2^13",
                                  in_tree("kernels/ntt.c"), "--", _i ? "-mno-sse4a" : "-DLANES_AVX2");
    for (size_t i = 0; i < 2; i++)
        ck_assert_str_eq(field_text(result_at(record, i), "status"), "ok");
}

TEST(without_mul_the_product_uses_mulhi)
{
    NEEDS_CPU("avx512dq");
    const json_t *result =
        result_at(RECORD(0, "project", "--features", "mulhi", in_tree("tests/cases/own_baseline.c")), 0);
    ck_assert_int_eq(field_integer(result, "sites.vpmulhuq"), 1);
    ck_assert(!field(result, "sites.vpmulq"));
}

SLOW_TEST(a_size_that_a_kernel_refuses_loses_no_other)
{
    NEEDS_CPU("avx512dq");
    const json_t *record =
        RECORD(2, "project", "--size", "1000,256", "--kernel", "ntt_paper", in_tree("kernels/ntt.c"));
    ASSERT_HAS(field_text(result_at(record, 0), "message"), "power of two");
    ck_assert_str_eq(field_text(result_at(record, 1), "status"), "ok");
}

/* Both need some real timing, and leave wide margins for it. */
TEST_ALONE(a_carry_chain_gains_less_than_its_proxy_claims_and_narrow_inputs_nothing)
{
    NEEDS_CPU("avx512dq");
    const json_t *record = RECORD(0, "project", "--time", "0.2", in_tree("tests/cases/carry_chain.c"),
                                  in_tree("tests/cases/own_baseline.c"));
    const json_t *chain = result_at(record, 0), *own = result_at(record, 1);
    ck_assert_double_gt(field_number(chain, "speedup.proxy.value"),
                        1.5 * field_number(chain, "speedup.cautious.value"));
    ck_assert_double_gt(field_number(chain, "speedup.proxy.value"),
                        1.3 * field_number(chain, "speedup.estimate.value"));
    ck_assert_str_eq(field_text(own, "speedup.over"), "own_baseline");
    ASSERT_BETWEEN(field_number(own, "speedup.proxy.value"), 0.3, 1.3); /* on Intel, vpmullq is slow */
}

TEST_WITH(SLOW | ALONE, constructors_and_iostream_change_nothing, 2)
{
    NEEDS_CPU("avx512dq");
    NEEDS_PROGRAM("g++");
    NEEDS_PROGRAM(COMPILERS[_i]);
    const json_t *record = RECORD(0, "project", "--cc", COMPILERS[_i], "--features", "mulhi",
                                  in_tree("tests/cases/iostream.cpp"), in_tree("tests/cases/constructor.c"));
    for (size_t i = 0; i < 2; i++) {
        ck_assert_int_eq(field_integer(result_at(record, i), "sites.vpmulhuq"), 1);
        ASSERT_BETWEEN(field_number(result_at(record, i), "speedup.proxy.value"), 1.05, 4);
    }
}

SLOW_TEST_ALONE(values_and_inputs_flatter_no_figure)
{
    NEEDS_CPU("avx2");
    NEEDS_CPU("bmi2");
    const json_t *record =
        RECORD(0, "project", "--time", "0.3", in_tree("tests/cases/tanh.c"), in_tree("tests/cases/insort.c"),
               in_tree("tests/cases/rows.c"), "--", "-fno-tree-vectorize");
    EACH_JSON (result, field(record, "results")) {
        ck_assert_str_eq(field_text(result, "values"), result_index == 0 ? "replayed" : "garbage");
        ASSERT_BETWEEN(field_number(result, "speedup.estimate.value"), 0.75, 1.4);
    }
    double errors[5]; /* one short run beside a busy neighbour can be off by 40% */
    for (size_t i = 0; i < G_N_ELEMENTS(errors); i++) {
        const json_t *probe =
            result_at(RECORD(0, "validate", "--time", "0.3", "--isa", in_tree("tests/cases/crc.yaml"),
                             in_tree("tests/cases/probe.c")),
                      0);
        ck_assert_str_eq(field_text(json_array_get(field(probe, "steers"), 0), "kind"), "address");
        errors[i] = field_number(probe, "error_percent.estimate.value");
    }
    ASSERT_BETWEEN(stats_quantile(errors, G_N_ELEMENTS(errors), 0.5), -40, 40);
}
