/* The back-tests themselves need Debian's sources, so `make backtests` runs them. Here is their scoring. */
#include "tests/harness.h"

static const char *table_of(const char *figures)
{
    return RUN(0, "awk", "-f", in_tree("validate/backtests/table.awk"), save("figures", figures))->out->str;
}

TEST(the_table_sums_up_errors_and_bands)
{
    const char *table = table_of("slow 2 1.8 1.7 1.9 garbage\n"
                                 "right 4 4 3 5 replayed\n"
                                 "hopeful 1 1.02 0.99 1.05 garbage\n");
    ASSERT_HAS(table, "-10.0%     1.70 to 1.90   missed");
    ASSERT_HAS(table, "a median of 2.0% and a mean of 4.0%. Of 3 bands, 2 held, and 2 have ends within 1.3×");
}

TEST(blind_ones_are_also_summed_up_apart)
{
    const char *table = table_of("old 2 1.8 1.7 1.9 garbage\nnew 1 1.02 0.99 1.05 garbage yes\n");
    ASSERT_HAS(table, "new*");
    ASSERT_HAS(table, "The error has a median of 6.0%");
    ASSERT_HAS(table, "Their error has a median of 2.0% and a mean of 2.0%. Of 1 bands, 1 held");
}

TEST(a_back_test_without_an_estimate_counts_with_its_worse_end)
{
    const char *table = table_of("high 2 - 1.9 3 replayed\nlow 2 - 1.4 2.1 replayed\n");
    ASSERT_HAS(table, "none  +50.0%");
    ASSERT_HAS(table, "none  -30.0%");
    ASSERT_HAS(table, "a median of 40.0%");
}

TEST(an_unknown_back_test_is_refused_by_name)
{
    const child *refused = RUN(2, in_tree("validate/backtests/run"), "absent");
    ASSERT_HAS(refused->err->str, "absent: ");
    ASSERT_HAS(refused->err->str, "eigen-gemm-fma");
}
