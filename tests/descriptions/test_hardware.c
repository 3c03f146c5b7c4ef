/* Stand-ins that pisa builds from `hardware`, and the design map. */
#include "proxies/hardware/gauge.h"
#include "tests/harness.h"

#define SCALAR "uint64_t op(uint64_t a, uint64_t b)"

/* The hardware is on line 7. */
static const char *save_description(const char *requires, const char *intrinsic, const char *last_key)
{
    return save("mine.yaml",
                g_strdup_printf("extension: mine\nrequires: [%s]\ninstructions:\n  - mnemonic: op\n"
                                "    intrinsic: %s\n    lane: result = a * b * b * 77;\n    %s\n",
                                requires, intrinsic, last_key));
}

static const char *save_hardware(const char *hardware)
{
    return save_description("", SCALAR, g_strconcat("hardware: ", hardware, NULL));
}

static const char *save_chain(void)
{
    return save_kernel(
        "pisa/mine.h",
        "uint64_t x = 1;\nfor (size_t i = 0; i < d->n; i++) x = op(d->in[0][i] | 1, x);\nd->out[0][0] = x;",
        "");
}

static const char *const REFUSED[][2] = {
    {"{unit: root}", "no unit 'root'. Choose from: add, logic, shift, compare, multiply, divide."},
    {"{latency: 3}", "has no 'unit'. Choose from"},
    {"{unit: shuffle}", "scalar integers, which have no unit 'shuffle'. Choose from: add,"},
    {"{unit: load}", "no operand for the unit 'load'"},
    {"{unit: add, latency: 0}", "latency"},
    {"{unit: add, throughput: -1}", "throughput"},
    {"{unit: add, latency: {c: 2}}", "'c'"},
    {"{unit: add, latency: real}", "with a 'real' form"},
    {"{unit: add, latency: [1, 2]}", "Give a number of cycles, or a map"},
    {"{unit: add, ports: 2}", "ports"},
    {"{unit: multiply, throughput: 100}", "cannot be imitated here"},
};

TEST_EACH(bad_hardware_is_refused_at_its_line, G_N_ELEMENTS(REFUSED))
{
    const char *said = PISA(2, "isa", save_hardware(REFUSED[_i][0]))->err->str;
    ASSERT_HAS(said, "mine.yaml:7:");
    ASSERT_HAS(said, REFUSED[_i][1]);
}

TEST(measurements_round_to_what_hardware_does)
{
    ck_assert_double_eq(timing_round_latency(5.5), 5);
    ck_assert_double_eq(timing_round_latency(2.8), 3);
    ck_assert_double_eq(timing_round_latency(0.2), 1);
    ck_assert_double_eq(timing_round_throughput(0.56), 0.5);
    ck_assert_double_eq(timing_round_throughput(0.98), 1);
    ck_assert_double_eq_tol(timing_round_throughput(0.34), 1.0 / 3, 1e-9);
}

/* A chain of multiplies or adds takes the same cycles on a busy machine. */
TEST_ALONE(a_stand_in_takes_the_stated_latency)
{
    const json_t *result =
        result_at(RECORD(0, "isa", save_hardware("{unit: multiply, latency: 9, throughput: 3}")), 0);
    ck_assert_double_eq(field_number(result, "hardware.latency"), 9);
    ck_assert_double_eq(field_number(result, "hardware.throughput"), 3);
    ck_assert_str_eq(field_text(result, "hardware.parts"), "measured");
    ASSERT_BETWEEN(field_number(result, "forms.whole.latency"), 8, 12);
    ASSERT_BETWEEN(field_number(result, "forms.whole.throughput"), 2.4, 6);
    ck_assert_str_eq(warning_of(result, "false-dependency"), "");
}

TEST(a_latency_into_memory_is_refused)
{
    save("mine.yaml", "extension: mine\ninstructions:\n  - {mnemonic: op, intrinsic: 'void op(uint64_t *p, "
                      "uint64_t b)', memory: {p: write},\n"
                      "     emulate: '*p *= b;', hardware: {unit: multiply, latency: 60}}\n");
    ASSERT_HAS(PISA(2, "isa", "mine.yaml")->err->str, "mine.yaml:4: op has no result in a register");
}

TEST(a_built_stand_in_steers_nothing_itself)
{
    save_hardware("{unit: multiply, latency: 12, throughput: 4}");
    ck_assert_str_eq(
        field_text(result_at(RECORD(0, "project", save_chain(), "--values", "garbage"), 0), "status"), "ok");
}

TEST(hardware_beyond_the_host_is_marked)
{
    const char *description = save_hardware("{unit: multiply, latency: 1}");
    ck_assert(field_flag(result_at(RECORD(0, "isa", description), 0), "hardware.extrapolated"));
    const char *shown = PISA(0, "project", "--time", "0.01", "--verbose", save_chain())->out->str;
    ASSERT_HAS(shown, "op: multiply unit, latency 1,");
    ASSERT_HAS(shown, "(extrapolated)");
}

TEST(without_the_cpu_features_the_parts_come_from_the_model)
{
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    const char *description = save_description("avx512f", "__m512i op(__m512i a, __m512i b)",
                                               "hardware: {unit: shuffle, latency: 6}");
    const json_t *result = result_at(RECORD(0, "isa", description, "--mcpu", "icelake-server"), 0);
    ck_assert_str_eq(field_text(result, "hardware.parts"), "modelled");
    ASSERT_BETWEEN(field_number(result, "forms.whole.model_latency"), 5.5, 6.5);
}

TEST_ALONE(measurements_are_kept_and_a_damaged_file_is_measured_again)
{
    g_setenv("XDG_CACHE_HOME", g_get_current_dir(), TRUE);
    const char *description = save_hardware("{unit: multiply}");
    RECORD(0, "isa", description);
    const char *path = directory_list("pisa", ".txt")->pdata[0];
    const unsigned lines = text_lines(load(path))->len;
    ck_assert_uint_gt(lines, 20);
    save(path, "\xff nonsense\n0 -1 nan\n");
    ASSERT_BETWEEN(field_number(result_at(RECORD(0, "isa", description), 0), "hardware.latency"), 3, 6);
    ck_assert_uint_eq(text_lines(load(path))->len, lines);
}

/* The proxy drops b, through which the chain runs. */
TEST_ALONE(glue_gives_a_proxy_the_dependency_that_it_drops)
{
    save_description("", SCALAR, "proxy: imulq $3, $a, $result");
    const json_t *result = result_at(RECORD(0, "project", "--time", "0.2", save_chain()), 0);
    ck_assert(field_flag(json_array_get(field(result, "assumptions"), 0), "glued"));
    ck_assert_double_gt(field_number(result, "ns_per_unit.whole"),
                        1.3 * field_number(result, "ns_per_unit.proxy"));
}

TEST_ALONE(the_map_slows_a_chain_with_its_latency)
{
    save_hardware("{unit: multiply}");
    const char *shown = PISA(0, "explore", save_chain(), "--time", "0.05", "--latency", "3,30",
                             "--throughput", "2,1", "-o", "map")
                            ->out->str;
    ASSERT_HAS(shown, "The cheapest op with 90% of the gain has latency 3");
    ASSERT_HAS(load("map/report.html"), "break-even");
    const json_t *record = record_of(PISA(0, "report", "--json", "map/result.json"));
    record = field(record, "runs") ? json_array_get(field(record, "runs"), 0) : record;
    ck_assert_uint_eq(json_array_size(field(record, "results")), 4);
    ck_assert_double_eq(field_number(result_at(record, 1), "design.latency"), 30);
    ck_assert_double_eq(field_number(result_at(record, 2), "design.throughput"), 2);
    ck_assert_double_gt(field_number(result_at(record, 0), "speedup.estimate.value"),
                        4 * field_number(result_at(record, 1), "speedup.estimate.value"));
    EACH_JSON (point, field(json_array_get(field(record, "studies"), 0), "map.break_even"))
        ASSERT_BETWEEN(field_number(point, "cycles"), 4, 16);
}

static const char *const REFUSED_MAPS[][3] = {
    {"--latency=0", "--time=0.01", "Give cycles from 1 to 100"},
    {"--latency=9..2", "--time=0.01", "runs backwards"},
    {"--throughput=0.5..2", "--time=0.01", "would miss its end"},
    {"--throughput=fast", "--time=0.01", "cannot use 'fast'"},
    {"--latency=1..100", "--throughput=1..3", "limit of 256"},
    {"--latency=2", "--slower=op", "Run the two studies apart"},
    {"--instruction=op", "--time=0.01", "Add --latency"},
    {"--latency=2", "--instruction=po", "uses no 'po'"},
    {"--latency=2", "--time=0.01", "mine.yaml:4: op has no 'hardware'"},
};

TEST_EACH(a_map_that_cannot_be_made_is_refused, G_N_ELEMENTS(REFUSED_MAPS))
{
    save_description("", SCALAR, "proxy: imulq $3, $a, $result");
    ASSERT_HAS(PISA(2, "explore", save_chain(), REFUSED_MAPS[_i][0], REFUSED_MAPS[_i][1])->err->str,
               REFUSED_MAPS[_i][2]);
}

SLOW_TEST(the_ifma_transform_is_projected_on_any_avx512)
{
    NEEDS_CPU("avx512dq");
    const json_t *result = result_at(RECORD(0, "project", "--size", "256", in_tree("kernels/ifma.c")), 0);
    ck_assert_str_eq(field_text(result, "status"), "ok");
    ck_assert_int_gt(field_integer(result, "sites.vpmadd52huq"), 0);
}

/* The divisions are independent, so only the stated throughput can hold them up. */
TEST_ALONE(the_divider_of_integers_is_as_busy_as_is_stated)
{
    save_hardware("{unit: divide, latency: 14, throughput: 12}");
    const char *k = save_kernel("pisa/mine.h",
                                "for (size_t i = 0; i < d->n; i++) d->out[0][i] = op(d->in[0][i], 7);", "");
    const json_t *result =
        result_at(RECORD(0, "project", "--time", "0.2", k, "--", "-fno-tree-vectorize"), 0);
    ASSERT_BETWEEN(field_number(result, "ns_per_unit.estimate") * field_number(result, "ghz"), 11.9, 13);
}

TEST_ALONE(the_divider_has_the_hosts_figures_by_default)
{
    NEEDS_CPU("avx2");
    ASSERT_BETWEEN(
        field_number(result_at(RECORD(0, "isa", save_hardware("{unit: divide}")), 0), "hardware.latency"), 7,
        100);
    const json_t *floats = result_at(
        RECORD(0, "isa",
               save_description("avx2", "__m256 op(__m256 a, __m256 b)", "hardware: {unit: divide}")),
        0);
    ASSERT_HAS(field_text(floats, "forms.whole.assembly"), "vdivps");
}

TEST_ALONE(the_operations_of_a_real_form_are_counted)
{
    const char *eleven =
        save_description("", SCALAR,
                         "real: 'imulq $3, $a, $result; nop; nop; nop; nop; nop; nop; nop; nop; nop; nop'\n"
                         "    hardware: {unit: multiply, uops: real}");
    ASSERT_BETWEEN(field_number(result_at(RECORD(0, "isa", eleven), 0), "hardware.uops"), 8, 14);
}

/* The chain is short enough for a core to start on the next call's. */
TEST_ALONE(a_chain_takes_its_stated_latency_in_a_short_call)
{
    save_hardware("{unit: multiply}");
    const json_t *result = result_at(RECORD(0, "project", "--time", "0.2", "--size", "96", save_chain()), 0);
    ck_assert_double_gt(field_number(result, "ns_per_unit.estimate"),
                        0.93 * field_number(result, "bounds.chain"));
}
