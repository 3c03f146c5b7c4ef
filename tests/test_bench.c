#include "tests/harness.h"

TEST(bench_checks_every_row_and_marks_the_projected)
{
    const json_t *record = RECORD(0, "bench", "--size", "256", "--kernel", "ntt,axpy");
    EACH_JSON (result, get(record, "results")) {
        ck_assert_str_eq(get_text(result, "status"), "ok");
        ck_assert(get(result, "ns_per_unit.gmp mpz") && get(result, "ns_per_unit.scalar tuned"));
        ck_assert(!get(result, "ns_per_unit.mqx tuned projected proxy") == !cpu_has("avx512dq"));
        EACH_JSON (row, get(result, "rows")) {
            ck_assert(get_flag(row, "projected") == (strstr(get_text(row, "label"), "projected") != NULL));
            ck_assert_double_eq_tol(get_number(row, "ratio.value") *
                                        get_number(get(result, "ns_per_unit"), get_text(row, "label")),
                                    get_number(result, "ns_per_unit.gmp mpz"), 1e-3);
        }
    }
    ck_assert_uint_eq(json_array_size(get(record, "results")), 2);
    ASSERT_HAS(PISA(2, "bench", "--kernel", "nt")->err->str, "'ntt'");
}
