/* Measured speedups against those that are known by construction. Every build here is one chain of 64-bit
 * multiplies, so its time follows their number on any CPU. The margins are wide, for a busy machine. */
#include "tests/harness.h"

#define TWICE(text) text "; " text
#define THRICE(text) text "; " text "; " text
#define MULTIPLY "imulq $a, $result"

/* The baseline takes six multiplies, the cautious form as many, the real one three, and the proxy two. */
static const char EXTENSION[] =
    "extension: power\ninstructions:\n"
    "  - mnemonic: powq\n"
    "    intrinsic: uint64_t eighth(uint64_t a)\n"
    "    tied: a\n"
    "    lane: a *= a; a *= a; result = a * a;\n"
    "    baseline: |\n"
    "      a *= a; a *= a; a *= a;\n"
    "      __asm__(\"imulq %1, %0; imulq %1, %0; imulq %1, %0\" : \"+r\"(a) : \"r\"(1ul));\n"
    "      return a;\n"
    "    real: " THRICE(MULTIPLY) "\n"
                                  "    proxy: " TWICE(MULTIPLY) "\n"
                                                                "    cautious: " TWICE(THRICE(MULTIPLY)) "\n";

#define CHAIN(step)                                                                                          \
    "uint64_t x = d->in[0][0]; for (size_t i = 0; i < d->n; i++) { " step " } d->out[0][0] = x;"

#define ASSERT_ABOUT(value, truth) ASSERT_BETWEEN(value, (truth) / 1.2, (truth)*1.2)

static const json_t *measured(const char *command, const char *file)
{
    return RECORD(0, command, "--time", "0.2", "--isa", save("power.yaml", EXTENSION), file);
}

TEST_ALONE(a_third_of_the_work_is_three_times_as_fast)
{
    const json_t *result =
        result_at(measured("project", save_kernel("pisa/power.h", CHAIN("x = eighth(x);"), "")), 0);
    ASSERT_ABOUT(field_number(result, "speedup.estimate.value"), 3);
    const double for_neighbours = 1 + field_number(result, "bounds.doubts.disturbance");
    ASSERT_ABOUT(field_number(result, "speedup.band.low") * for_neighbours, 1);
    ASSERT_ABOUT(field_number(result, "speedup.band.high") / for_neighbours, 3);
    ASSERT_ABOUT(field_number(result, "speedup.proxy.value"), 3);
    ASSERT_ABOUT(field_number(result, "speedup.cautious.value"), 1);
    ASSERT_ABOUT(field_number(result, "ns_per_unit.baseline") * field_number(result, "ghz"), 18);
}

static void save_with_hardware(void)
{
    save("power.yaml",
         g_strconcat(EXTENSION, "    hardware: {unit: multiply, latency: 9, throughput: 1}\n", NULL));
}

TEST_ALONE(stated_hardware_decides_the_estimate_whatever_the_proxy_takes)
{
    save_with_hardware();
    const json_t *result = result_at(
        RECORD(0, "project", "--time", "0.2", save_kernel("pisa/power.h", CHAIN("x = eighth(x);"), "")), 0);
    ASSERT_ABOUT(field_number(result, "ns_per_unit.estimate") * field_number(result, "ghz"), 9);
    ASSERT_ABOUT(field_number(result, "speedup.estimate.value"), 2);
}

TEST_ALONE(a_faster_own_baseline_is_the_one_that_counts)
{
    save("k.c", "#include <pisa/kernel.h>\n#include <pisa/power.h>\n"
                "static void k(pisa_data *d) { " CHAIN(
                    "x = eighth(x);") " }\n"
                                      "static void own(pisa_data *d) { " CHAIN(
                                          "x *= x; x *= x; x *= x;") " }\n"
                                                                     "PISA_KERNEL(k, .inputs = 1, .outputs = "
                                                                     "1, .baseline = own);\n");
    const json_t *result = result_at(measured("project", "k.c"), 0);
    ck_assert_str_eq(field_text(result, "speedup.over"), "own_baseline");
    ASSERT_ABOUT(field_number(result, "speedup.estimate.value"), 1.5);
    ASSERT_ABOUT(field_number(result, "speedup.cautious.value"), 0.5);
}

TEST_ALONE(a_whole_program_is_timed_with_its_constructors)
{
    save("app.c",
         "#include <pisa/power.h>\nvolatile uint64_t x = 3, z = 3;\n"
         "__attribute__((constructor)) static void slow(void) { uint64_t y = z; for (int i = 0; i < 900000; "
         "i++) y *= y; z = y; }\n"
         "int main(void) { uint64_t y = x; for (int i = 0; i < 300000; i++) y = eighth(y); x = y; }\n");
    ASSERT_ABOUT(field_number(result_at(measured("project", "app.c"), 0), "speedup.estimate.value"),
                 (9.0 + 18) / (9 + 6));
    save_with_hardware();
    const json_t *stated = result_at(RECORD(0, "project", "--time", "0.2", "app.c"), 0);
    ASSERT_ABOUT(field_number(stated, "speedup.estimate.value"), (9.0 + 18) / (9 + 9));
}

TEST_ALONE(explore_and_validate_measure_the_same_ratios)
{
    const char *kernel = save_kernel("pisa/power.h", CHAIN("x = eighth(x);"), "");
    const json_t *sets = measured("explore", kernel), *errors = result_at(measured("validate", kernel), 0);
    ASSERT_ABOUT(field_number(result_at(sets, 0), "speedup.estimate.value"), 3);
    ASSERT_ABOUT(field_number(result_at(sets, 1), "speedup.estimate.value"), 1);
    ASSERT_ABOUT(field_number(errors, "speedup.real.value"), 2);
    ASSERT_BETWEEN(field_number(errors, "error_percent.estimate.value"), 20, 45);    /* (3 - 2) / 3 */
    ASSERT_BETWEEN(field_number(errors, "error_percent.cautious.value"), -140, -65); /* (3 - 6) / 3 */
}
