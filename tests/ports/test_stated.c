/* Port reports follow the stated hardware, and chains that llvm-mca does not. */
#include "tests/harness.h"

static const json_t *loop_of(const char *hardware, const char *body)
{
    save("own.yaml", text_intern("extension: own\ninstructions:\n  - mnemonic: frobq\n    intrinsic: "
                                 "uint64_t frob(uint64_t a, uint64_t b)\n"
                                 "    tied: a\n    lane: result = a * b;\n    proxy: imulq $b, $result\n    "
                                 "hardware: {unit: multiply, %s}\n",
                                 hardware));
    const char *file = save("loop.s", text_intern("again:\n%s\ndecq %%rsi\njne again\n", body));
    const json_t *result =
        result_at(record_of(PISA(0, "mca", "--json", "--mcpu", "znver3", "--isa", "own.yaml", file)), 0);
    return json_array_get(field(result, "ports.builds.input.loops"), 0);
}

static const struct {
    const char *hardware, *body, *bound;
    double cycles;
} LOOPS[] = {
    {"latency: 6", "frobq %rbx, %rax, %rax", "dependency", 6},
    {"latency: 2", "frobq %rbx, %rax, %rax", "dependency", 2},
    {"latency: {a: 2, b: 9}", "frobq %rbx, %rax, %rax", "dependency", 2},
    {"latency: {a: 2, b: 9}", "frobq %rax, %rbx, %rbx\nxorq %rbx, %rax", "dependency", 10},
    {"latency: 3, throughput: 5", "frobq %rbx, %rax, %rax\nfrobq %rbx, %rcx, %rcx", "throughput", 10},
    {"latency: 3", "vmovsd (%rdi), %xmm0\nvmulsd %xmm1, %xmm0, %xmm0\nvmovsd %xmm0, (%rdi)", "dependency",
     11},
    {"latency: 3", "movq 8(%rdi), %rax\nimulq %rbx, %rax\nmovq %rax, 8(%rdi)", "dependency", 3},
};

TEST_EACH(a_loop_takes_what_its_chain_or_its_unit_allows, G_N_ELEMENTS(LOOPS))
{
    const json_t *loop = loop_of(LOOPS[_i].hardware, LOOPS[_i].body);
    ASSERT_BETWEEN(field_number(loop, "cycles"), LOOPS[_i].cycles - 1.01 * (LOOPS[_i].cycles > 10),
                   LOOPS[_i].cycles + 0.2);
    ck_assert_str_eq(field_text(loop, "bottleneck.kind"), LOOPS[_i].bound);
}

TEST(an_address_that_moves_carries_no_chain)
{
    const json_t *loop =
        loop_of("latency: 3",
                "vmovsd (%rdi), %xmm0\nvmulsd %xmm1, %xmm0, %xmm0\nvmovsd %xmm0, (%rdi)\naddq $8, %rdi");
    ck_assert_double_lt(field_number(loop, "cycles"), 2);
}

TEST(a_loop_without_real_figures_has_no_cycles)
{
    ck_assert(!field(loop_of("latency: 3", "rep stosb"), "cycles"));
    ASSERT_LACKS(PISA(0, "mca", "--mcpu", "znver3", "loop.s")->out->str, "cycles an iteration");
}

TEST(a_latency_comment_is_refused)
{
    const char *file = save("a.s", "next:\n# LLVM-MCA-LATENCY 40\nmovq 8(%rdi), %rdi\njmp next\n");
    ASSERT_HAS(PISA(2, "mca", file)->err->str, "a.s:2: pisa does not apply LLVM-MCA-LATENCY");
}

TEST(a_kernel_has_a_row_for_the_estimate)
{
    save("own.yaml", "extension: own\ninstructions:\n  - mnemonic: frobq\n    intrinsic: uint64_t "
                     "frob(uint64_t a, uint64_t b)\n"
                     "    tied: a\n    lane: result = a * b;\n    baseline: return a * b;\n    hardware: "
                     "{unit: multiply, latency: 7}\n");
    const char *kernel = save_kernel(
        "pisa/own.h",
        "uint64_t x = 1;\nfor (size_t i = 0; i < d->n; i++) x = frob(x, d->in[0][i]);\nd->out[0][0] = x;",
        "");
    const json_t *result =
        result_at(RECORD(0, "mca", "--mcpu", "znver3", kernel, "--", "-fno-tree-vectorize"), 0);
    ASSERT_BETWEEN(field_number(result, "ports.builds.estimate.cycles_per_unit"), 6.9, 7.3);
}
