#include "tests/harness.h"

SLOW_TEST(bench_checks_every_row_and_marks_the_projected)
{
    const json_t *record = RECORD(0, "bench", "--size", "256", "--kernel", "ntt,axpy");
    EACH_JSON (result, field(record, "results")) {
        ck_assert_str_eq(field_text(result, "status"), "ok");
        ck_assert(field(result, "ns_per_unit.gmp mpz") && field(result, "ns_per_unit.scalar tuned"));
        ck_assert(!field(result, "ns_per_unit.mqx tuned projected proxy") == !cpu_has("avx512dq"));
        EACH_JSON (row, field(result, "rows")) {
            ck_assert(field_flag(row, "projected") ==
                      (strstr(field_text(row, "label"), "projected") != NULL));
            ck_assert_double_eq_tol(field_number(row, "ratio.value") *
                                        field_number(field(result, "ns_per_unit"), field_text(row, "label")),
                                    field_number(result, "ns_per_unit.gmp mpz"), 1e-3);
        }
    }
    ck_assert_uint_eq(json_array_size(field(record, "results")), 2);
    ASSERT_HAS(PISA(2, "bench", "--kernel", "nt")->err->str, "'ntt'");
}

SLOW_TEST(without_avx512_the_chart_shows_avx2)
{
    NEEDS_CPU("avx2");
    g_setenv("PISA_DISABLE", "avx512f", true);
    PISA(0, "bench", "--size", "256,512", "--kernel", "ntt", "-o", "out");
    ASSERT_HAS(load("out/report.html"), "AVX2, tuned");
}
