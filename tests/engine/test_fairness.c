/* The figure is of the program's own time, and only the instruction differs between its builds. */
#include "tests/harness.h"

#define ISA(name) "--isa", save("e.yaml", name)
#define EACH_WORD(statement) "for (size_t i = 0, n = d->n; i < n; i++) { " statement " }"

/* Five dependent steps as one, which then takes 3 cycles. */
static const char MIX[] =
    "extension: e\ninstructions:\n- mnemonic: mix\n  intrinsic: uint64_t mix(uint64_t a)\n"
    "  emulate: &plain a *= 0x9e3779b97f4a7c15; a ^= a >> 31; a *= 0xd6e8feb86659fd93; return a ^ a >> 29;\n"
    "  baseline: *plain\n  hardware: {unit: multiply, latency: 3, throughput: 1}\n";

static const char LOWEST[] =
    "extension: e\ninstructions:\n- mnemonic: low\n  intrinsic: uint64_t low(uint64_t a)\n"
    "  emulate: &plain return a & (a - 1);\n  baseline: *plain\n  hardware: {unit: logic}\n";

static const json_t *projected(int status, const char *description, const char *compiler, const char *body)
{
    return result_at(
        RECORD(status, "project", "--cc", compiler, ISA(description), save_kernel("pisa/e.h", body, "")), 0);
}

static double cycles_of(const json_t *result, const char *key)
{
    return field_number(result, key) * field_number(result, "ghz");
}

#define SUMMED(statement)                                                                                    \
    "uint64_t sum = 0; " EACH_WORD("const uint64_t x = d->in[0][i]; " statement) " d->out[0][0] = sum;"

TEST_EACH(a_branch_that_a_compiler_might_remove_is_refused_at_its_line, 2)
{
    NEEDS_PROGRAM(COMPILERS[_i]);
    const json_t *result = projected(1, LOWEST, COMPILERS[_i], SUMMED("sum += x >> 63 ? low(x ^ sum) : x;"));
    ASSERT_HAS(field_text(result, "message"), "conditional move");
    ASSERT_HAS(field_text(result, "source_line"), "k.c:6");
}

TEST(both_remedies_for_such_a_branch_give_a_figure)
{
    projected(0, LOWEST, "gcc",
              SUMMED("const uint64_t y = low(x ^ sum), all = -(x >> 63); sum += (y & all) | (x & ~all);"));
    projected(0, LOWEST, "gcc",
              SUMMED("if (x >> 63) { __asm__ volatile(\"nop\"); sum += low(x ^ sum); } else sum += x;"));
}

TEST(a_loop_that_is_vectorised_only_with_the_baseline_is_refused)
{
    NEEDS_CPU("avx2");
    const json_t *result = projected(1, LOWEST, "gcc", SUMMED("sum += low(low(x));"));
    ASSERT_HAS(field_text(result, "message"), "-fno-tree-vectorize");
    RECORD(0, "project", ISA(LOWEST), "k.c", "--", "-fno-tree-vectorize");
}

TEST(the_chain_has_the_stated_latency_and_that_of_the_other_instructions)
{
    const json_t *result = projected(0, MIX, "gcc", SUMMED("sum = mix(sum + x) * 0x9e3779b97f4a7c15;"));
    ASSERT_BETWEEN(cycles_of(result, "bounds.chain"), 6.9, 7.1);
    ASSERT_BETWEEN(cycles_of(result, "bounds.throughput"), 0.99, 1.01);
}

TEST(long_chains_that_are_independent_do_not_all_overlap)
{
    const json_t *result = projected(0, MIX, "gcc",
                                     "for (size_t k = 0; k < 4; k++) { uint64_t x = d->in[0][k]; " EACH_WORD(
                                         "x = mix(x + i);") " d->out[0][k] = x; }");
    ASSERT_BETWEEN(cycles_of(result, "bounds.chain"), 13, 16);
}

/* The 32 × 1,024 uses take at least 3 cycles each, however they are spread over the calls. */
TEST(a_refill_on_every_32nd_call_is_timed)
{
    const json_t *result = projected(
        0, MIX, "gcc",
        "static uint64_t calls, pool = 1; if (calls++ % 32 == 0) for (int i = 0; i < 32 * 1024; i++) "
        "pool = mix(pool); d->out[0][0] = pool;");
    ck_assert_double_gt(cycles_of(result, "ns_per_unit.estimate"), 2.5);
    ck_assert_double_gt(cycles_of(result, "ns_per_unit.baseline"), 8);
}

/* Only the first ten calls after `prepare` find work in the queue. */
TEST(a_queue_that_drains_is_not_timed_empty)
{
    save("k.c",
         "#include <pisa/kernel.h>\n#include <pisa/e.h>\nstatic int queued;\n"
         "static void start(pisa_data *d) { queued = 10; }\n"
         "static void k(pisa_data *d) { uint64_t x = d->in[0][0]; if (queued > 0) { queued--; " EACH_WORD(
             "x = mix(x);") " } d->out[0][0] = x; }\n"
                            "PISA_KERNEL(k, .inputs = 1, .outputs = 1, .prepare = start);\n");
    ck_assert_double_gt(
        cycles_of(result_at(RECORD(0, "project", ISA(MIX), "k.c"), 0), "ns_per_unit.estimate"), 2.5);
}

/* The key decides a branch, so the kernel is prepared before each call. */
static const json_t *keyed(int status, const char *preparing)
{
    save("k.c", g_strdup_printf(
                    "#include <pisa/kernel.h>\n#include <pisa/e.h>\n#include <stdlib.h>\nstatic uint64_t "
                    "own, *key = &own;\n"
                    "__attribute__((destructor)) static void end(void) { if (key != &own) free(key); }\n"
                    "__attribute__((noinline)) static uint64_t stir(uint64_t x) {\n#pragma GCC unroll 128\n"
                    "for (int i = 0; i < 128; i++) x = mix(x); return x; }\n"
                    "static void start(pisa_data *d) { %s }\n"
                    "static void k(pisa_data *d) { d->out[0][0] = stir(*key); if (*key & 1) d->out[0][1] = "
                    "*key / 3; }\n"
                    "PISA_KERNEL(k, .inputs = 1, .outputs = 1, .size = 8, .prepare = start);\n",
                    preparing));
    return result_at(RECORD(status, "project", "--time", "0.1", ISA(MIX), "k.c"), 0);
}

TEST_ALONE(a_prepare_that_runs_the_instruction_does_not_slow_the_call)
{
    const double plain = cycles_of(keyed(0, "*key = d->in[0][0];"), "ns_per_unit.estimate");
    ASSERT_BETWEEN(cycles_of(keyed(0, "*key = stir(d->in[0][0]);"), "ns_per_unit.estimate"), plain / 1.5,
                   plain * 1.5);
}

TEST(such_a_prepare_is_refused_if_its_state_is_on_the_heap)
{
    const json_t *result = keyed(2, "if (key == &own) key = malloc(8); *key = stir(d->in[0][0]);");
    ASSERT_HAS(field_text(result, "message"), "Use plain code in `prepare`");
}

/* On average the slow path adds 65,536 / 8,192 × 3 cycles to each element's 4. */
TEST(a_slow_path_on_one_element_in_8192_is_timed)
{
    const json_t *result = projected(0, MIX, "gcc",
                                     SUMMED("sum = mix(sum + x); if ((x >> 20 & 8191) == 77) for (int k = 0; "
                                            "k < 65536; k++) sum *= sum | 1;"));
    ck_assert(field_flag(result, "fresh_inputs"));
    ck_assert_double_gt(cycles_of(result, "ns_per_unit.estimate"), 16);
}

TEST(state_in_an_emulation_is_refused_by_name_but_a_table_is_not)
{
    const char *start = "extension: e\ninstructions:\n- mnemonic: m\n  intrinsic: uint64_t m(uint64_t a)\n"
                        "  hardware: {unit: add}\n  emulate: |\n    ";
    save("e.yaml", g_strconcat(start, "/* a sum */ static uint64_t total; return total += a;\n", NULL));
    ASSERT_HAS(PISA(2, "isa", "e.yaml")->err->str, "state in the static 'total'");
    save("e.yaml",
         g_strconcat(start, "/* static x; */ static const char t[2] = {1, 2}; return t[a & 1];\n", NULL));
    RECORD(0, "isa", "e.yaml");
}

TEST(a_speedup_over_emulation_says_so_in_its_headline)
{
    const char *bare = "extension: e\ninstructions:\n- {mnemonic: m, intrinsic: 'uint64_t m(uint64_t a)', "
                       "lane: result = a * a * a;, "
                       "hardware: {unit: multiply}}\n";
    ASSERT_HAS(PISA(0, "project", "--time", "0.01", ISA(bare),
                    save_kernel("pisa/e.h", SUMMED("sum = m(sum + x);"), ""))
                   ->out->str,
               "as fast as with plain C in its place");
}

static const json_t *built_for(const char *intrinsic, const char *hardware)
{
    return result_at(RECORD(0, "isa",
                            save("e.yaml", g_strdup_printf("extension: e\nrequires: [avx2]\ninstructions:\n- "
                                                           "{mnemonic: m, intrinsic: '%s', hardware: {%s}}\n",
                                                           intrinsic, hardware))),
                     0);
}

TEST(no_stand_in_is_an_idiom_for_zero)
{
    NEEDS_CPU("avx2");
    const json_t *result =
        built_for("__m256i m(__m256i a, __m256i b)', lane: 'result = a > b;", "unit: compare");
    ASSERT_LACKS(field_text(result, "forms.whole.assembly"), "pcmpgt");
    ASSERT_HAS(field_text(result, "forms.whole.assembly"), "$result");
}

TEST(further_operations_are_dispatched_and_libm_is_at_hand)
{
    NEEDS_CPU("avx2");
    const json_t *result =
        built_for("uint64_t m(uint64_t a)', lane: 'result = sinf(a % 9) > 0;", "unit: multiply, uops: 3");
    ASSERT_HAS(field_text(result, "forms.whole.assembly"), "; nop; nop");
    ck_assert_int_eq(field_integer(result, "hardware.uops"), 3);
}

TEST(a_latency_that_the_throughput_hides_is_not_shown)
{
    NEEDS_CPU("avx2");
    const json_t *result =
        built_for("uint64_t m(uint64_t a)', lane: 'result = a + 1;", "unit: add, latency: 1, throughput: 3");
    ck_assert(!(field_number(result, "forms.whole.latency") > 1.5));
    ck_assert_ptr_nonnull(field(result, "forms.whole.throughput"));
}

/* No multiply is that quick, so the lean stand-in is a mere copy. */
TEST(a_proposal_on_vectors_is_not_taken_for_scalar_code)
{
    NEEDS_CPU("avx2");
    save("e.yaml",
         "extension: e\ninstructions:\n- {mnemonic: m, intrinsic: '__m256i m(__m256i a, __m256i b)', "
         "lane: 'result = a + b;', baseline: 'return a + b;', hardware: {unit: multiply, latency: 1}}\n");
    const char *k = save_kernel("pisa/e.h",
                                "for (size_t i = 0; i < d->n / 4; i++) ((__m256i *)d->out[0])[i] = "
                                "m(((__m256i *)d->in[0])[i], ((__m256i *)d->in[1])[i]);",
                                "");
    ck_assert_str_eq(field_text(result_at(RECORD(0, "project", k), 0), "status"), "ok");
}
