/* pisa suggest, and the profile. */
#include "tests/harness.h"

static const char SHIFTS[] =
    "#include <emmintrin.h>\n#include <stdio.h>\n"
    "#define TURN(x, n) _mm_or_si128(_mm_slli_epi32(x, n), _mm_srli_epi32(x, 32 - n))\n"
    "__attribute__((noinline)) __m128i stir(__m128i a, __m128i b, int n) {\n"
    "while (n--) a = _mm_add_epi32(TURN(a, 7), b), b = _mm_sub_epi32(TURN(a, 18), b);\nreturn a; }\n"
    "__attribute__((noinline)) int little(int n) { for (volatile int i = 0; i < 1000; i++) n += i; return n; "
    "}\n"
    "int main(int n, char **v) { printf(\"%x\\n\", _mm_cvtsi128_si32(stir(_mm_set1_epi32(n), "
    "_mm_set1_epi32(little(n)), 500000))); }\n";

#define APP "--build", "$CC -O2 app.c -o app", "--run", "./app"

static const json_t *suggestion_for(const json_t *record, const char *formula)
{
    EACH_JSON (result, field(record, "results"))
        if (g_str_equal(field_text(result, "formula"), formula))
            return result;
    ck_abort_msg("%s is not suggested", formula);
}

SLOW_TEST_EACH(rotations_by_any_count_are_one_suggestion, 2)
{
    save("app.c", SHIFTS);
    const json_t *record = RECORD(0, "suggest", APP, "--cc", COMPILERS[_i], "-o", "out");
    const json_t *rotation = suggestion_for(record, "rot(a, i)");
    ck_assert_double_ge(field_number(rotation, "sites.vrot32"), 2);
    ASSERT_HAS(field_text(rotation, "exists"), "vprold");
    ASSERT_HAS(field_text(rotation, "replaces"), "$(32 - i)");
    ASSERT_HAS(field_text(result_at(record, 0), "formula"), "rot(");
    for (size_t i = 1; i < json_array_size(field(record, "results")); i++)
        ck_assert_double_le(field_number(result_at(record, i), "speedup.estimate.value"),
                            field_number(result_at(record, i - 1), "speedup.estimate.value"));

    const json_t *projected = result_at(RECORD(0, "project", APP, "--cc", COMPILERS[_i], "--isa",
                                               "out/suggested.yaml", "--features", "vrot32"),
                                        0);
    const json_t *busiest = json_array_get(field(projected, "profile"), 0);
    ck_assert_double_eq(field_number(projected, "sites.vrot32"), field_number(rotation, "sites.vrot32"));
    ck_assert_str_eq(field_text(busiest, "function"), "stir");
    ck_assert_double_gt(field_number(busiest, "share"), 0.5);
    ck_assert_double_ge(
        field_number(busiest, "instructions") - field_number(busiest, "projected_instructions"), 4 * 500000);
}

SLOW_TEST(the_options_bound_a_suggestion)
{
    save("app.c", SHIFTS);
    const json_t *record = RECORD(0, "suggest", APP, "--inputs", "1", "--length", "3");
    ck_assert_uint_eq(json_array_size(field(record, "results")), 1);
    suggestion_for(record, "rot(a, i)");
}

TEST(bounds_past_their_limits_are_refused)
{
    const char *kernel = save_kernel(NULL, "d->out[0][0] = 1;", "");
    ASSERT_HAS(PISA(2, "suggest", "--inputs", "5", kernel)->err->str, "limit of 4");
    ASSERT_HAS(PISA(2, "suggest", "--length", "9", kernel)->err->str, "limit of 8");
}

TEST(a_kernel_that_nothing_would_help_is_told_what_limits_it)
{
    const char *kernel =
        save_kernel(NULL,
                    "static void *volatile self = (void *)&self;\nvoid *volatile *p = &self;\n"
                    "for (size_t i = 0; i < d->n; i++) p = *p;\nd->out[0][0] = p == &self;",
                    "");
    const char *report = PISA(0, "suggest", "--time", "0.01", kernel)->out->str;
    ASSERT_HAS(report, "No instruction that pisa tried would help k");
    ASSERT_HAS(report, "loads and stores");
}
