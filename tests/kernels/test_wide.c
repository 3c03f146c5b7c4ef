/* The products in wide fields. pisa's check compares each build and the tuned baseline with GMP. */
#include "tests/harness.h"

static void expect_checked(const char *compiler, const char *choice, bool clears_by_mqx, const char *status)
{
    const json_t *record =
        RECORD(0, "project", "--cc", compiler, in_tree("kernels/wide.c"), "--", "-lgmp", choice);
    ck_assert_uint_eq(json_array_size(field(record, "results")), 2);
    const int multiplies[2] = {2 * 4 * 4 + 4 * clears_by_mqx, 2 * 6 * 6 + 6 * clears_by_mqx};
    for (size_t i = 0; i < 2; i++) {
        ck_assert_str_eq(field_text(result_at(record, i), "status"), status);
        ck_assert_int_eq(field_integer(result_at(record, i), "sites.vpmulq"), multiplies[i]);
    }
}

SLOW_TEST_EACH(wide_products_equal_gmps_in_four_lanes, 2)
{
    NEEDS_CPU("avx2");
    NEEDS_PROGRAM(COMPILERS[_i]);
    expect_checked(COMPILERS[_i], "-DLANES_AVX2", true, "ok");
}

/* As for Intel's cores, and for AMD's, whose own low multiply is quick. */
SLOW_TEST_EACH(wide_products_equal_gmps_in_eight_lanes, 2)
{
    NEEDS_CPU("avx512dq");
    expect_checked("gcc", _i ? "-msse4a" : "-mno-sse4a", _i == 0, "ok");
}

SLOW_TEST(the_ifma_baseline_equals_gmp_on_any_cpu)
{
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    expect_checked("gcc", "-DWIDE_IFMA", true, "static");
}
