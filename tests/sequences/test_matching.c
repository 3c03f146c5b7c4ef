/* What `replaces` matches, what it leaves, and what it refuses. */
#include "tests/harness.h"

#define FUSED "--isa", in_tree("tests/cases/fused.yaml")
#define MIX "--build", "$CC -O2 main.c mix.S -o app", "--run", "./app", "--function", "mix"

/* The body is on line 4. It starts with values in %rdi and %rsi, and memory at %rdx, and gives %rdi. */
static void save_mix(const char *body)
{
    save("main.c", "#include <stdio.h>\nlong mix(long, long, long *, long), words[2] = {5, 77};\n"
                   "int main(void) { printf(\"%lx\\n\", mix(0x123456789, 0x987654321, words, 500)); }\n");
    save("mix.S",
         text_intern(
             ".globl mix\n.type mix, @function\nmix: 9:\n%s\ndec %%rcx\njnz 9b\nmov %%rdi, %%rax\nret\n"
             ".size mix, . - mix\n.section .note.GNU-stack, \"\", @progbits\n",
             body));
}

static const char *const FOUND[] = {
    "not %rdi; and %rsi, %rdi",
    "mov %rdi, %rax; not %rax; mov %rax, %r8; mov %rsi, %rdi; and %r8, %rdi",
    "not %rdi; and 8(%rdx), %rdi",
    "not %rdi; add $3, %rsi; mov %rsi, (%rdx); and %rsi, %rdi",
};

SLOW_TEST_EACH(a_sequence_matches_by_its_flow_of_data, G_N_ELEMENTS(FOUND))
{
    save_mix(FOUND[_i]);
    const json_t *result = result_at(RECORD(0, "project", FUSED, "--features", "clearq", MIX), 0);
    const json_t *line = json_array_get(field(result, "matches"), 0);
    ck_assert_double_eq(field_number(result, "sites.clearq"), 1);
    ck_assert_str_eq(field_text(line, "source_line"), "mix.S:4");
    ck_assert_double_eq(field_number(line, "runs"), 500);
    ck_assert(field(result, "speedup.band"));
}

static const char *const MISSED[][2] = {
    {"mov %rdi, %rax; shl $9, %rax; shr $55, %rdi; or %rax, %rdi; add %rax, %rdi",
     "later code needs the result of 'shl"},
    {"mov %rdi, %rax; shl $9, %rax; shr $55, %rdi; or %rax, %rdi; cmovs %rsi, %rdi", "flags"},
    {"mov %rdi, %rax; shl $9, %rax; shr $54, %rdi; or %rax, %rdi", "its immediates are not those"},
    {"mov %rdi, %rax; shl $9, %rax; sar $55, %rdi; or %rax, %rdi", "nothing like 'shrq"},
};

SLOW_TEST_EACH(a_sequence_that_matches_nothing_has_its_nearest_miss, G_N_ELEMENTS(MISSED))
{
    save_mix(MISSED[_i][0]);
    const json_t *result = result_at(RECORD(0, "project", FUSED, "--features", "turnq", MIX), 0);
    ck_assert(!field(result, "sites.turnq"));
    ASSERT_HAS(warning_of(result, "no-match"), "mix.S:4");
    ASSERT_HAS(warning_of(result, "no-match"), MISSED[_i][1]);
}

#define MADDS                                                                                                \
    "for (size_t i = 0; i < d->n; i++) { uint32_t x = d->in[0][i];\n"                                        \
    "for (int k = 0; k < 8; k++) x = x * (uint32_t)i + (uint32_t)d->n, x ^= x >> 9;\nd->out[0][i] = x; }"

TEST_EACH(a_kernel_needs_no_edit, 2)
{
    const char *kernel = save_kernel(NULL, MADDS, "");
    const json_t *result = result_at(RECORD(0, "project", FUSED, "--features", "maddl", "--cc", COMPILERS[_i],
                                            kernel, "--", "-fno-tree-vectorize"),
                                     0);
    ck_assert_double_ge(field_number(result, "sites.maddl"), 1);
    ck_assert(field(result, "speedup.band"));
}

SLOW_TEST(ports_and_designs_are_shown_as_for_an_intrinsic)
{
    save_mix("imul %esi, %edi; add (%rdx), %edi");
    ASSERT_HAS(PISA(0, "mca", FUSED, "--features", "maddl", MIX)->out->str, "maddl");
    const json_t *map =
        RECORD(0, "explore", FUSED, "--features", "maddl", "--latency", "3,8", "--throughput", "1", MIX);
    ck_assert_double_gt(field_number(result_at(map, 0), "speedup.estimate.value"),
                        1.3 * field_number(result_at(map, 1), "speedup.estimate.value"));
}

static const char *save_description(const char *keys)
{
    return save("own.yaml", text_intern("extension: own\ninstructions:\n  - mnemonic: clearq\n"
                                        "    intrinsic: uint64_t clear(uint64_t a, uint64_t b)\n"
                                        "    hardware: {unit: add}\n%s",
                                        keys));
}

SLOW_TEST(a_sequence_is_validated_against_the_real_instruction)
{
    NEEDS_CPU("bmi");
    save_description("    real: andnq $b, $a, $result\n    replaces: |\n      movq $a, $result\n      notq "
                     "$result\n      andq $b, $result\n");
    const char *kernel = save_kernel(
        NULL,
        "uint64_t x = 1;\nfor (size_t i = 0; i < d->n; i++) { uint64_t y = d->in[0][i];\n"
        "__asm__(\"not %0; and %1, %0; rol $5, %0\" : \"+r\"(x) : \"r\"(y)); }\nd->out[0][0] = x;",
        "");
    const json_t *record = RECORD(0, "validate", "--isa", "own.yaml", "--target", "clear", kernel);
    ck_assert_str_eq(field_text(result_at(record, 0), "status"), "ok");
}

static const char *const REFUSED[][2] = {
    {"    replaces: |\n      movq $a, $result\n      frobq $b, $result\n", "own.yaml:8: "},
    {"    replaces: |\n      notq $result\n      andq $b, $result\n      andq $a, $result\n",
     "own.yaml:7: 'notq $result' reads 'result', which is no input"},
    {"    replaces: |\n      movq $a, $result\n      adcq $b, $result\n",
     "own.yaml:8: 'adcq $b, $result' reads the flags"},
    {"    replaces: |\n      movq $a, $result\n      andq ($b), $result\n", "own.yaml:7: 'b' is a pointer"},
    {"    replaces: |\n      movq $a, $result\n      notq $result\n", "does not use the input 'b'"},
    {"    lane: result = a & ~b;\n    replaces: |\n      movq $a, $result\n      notq $result\n      andq "
     "$b, $result\n",
     "own.yaml:8: this sequence of clearq disagrees with its lane"},
    {"    replaces:\n      - movq $a, $result; andq $b, $result\n      - movq $a, $result; orq $b, $result\n",
     "own.yaml:8: this sequence of clearq disagrees with its first sequence"},
};

TEST_EACH(a_bad_sequence_is_refused_at_its_line, G_N_ELEMENTS(REFUSED))
{
    const char *path = save_description(REFUSED[_i][0]);
    ASSERT_HAS(PISA(2, "project", "--isa", path, save_kernel(NULL, MADDS, ""))->err->str, REFUSED[_i][1]);
}

TEST(a_long_sequence_is_refused)
{
    g_autoptr(GString) keys = g_string_new("    replaces: |\n      movq $a, $result\n");
    for (int i = 0; i < 17; i++)
        g_string_append(keys, "      addq $b, $result\n");
    ASSERT_HAS(PISA(2, "isa", save_description(keys->str))->err->str, "limit of 16 instructions");
}

SLOW_TEST_ALONE(a_loop_with_no_free_register_lends_one_without_storing_it_each_time)
{
    save_mix("imul %esi, %edi; add %ecx, %edi; dec %rcx; jnz 9b\n"
             "inc %rcx; .irp r, rax, rdx, rsi, r8, r9, r10, r11\nmov %\\r, -8(%rsp)\n.endr");
    const json_t *result = result_at(RECORD(0, "project", FUSED, "--features", "maddl", MIX), 0);
    ck_assert_double_eq(field_number(result, "sites.maddl"), 1);
    ck_assert_str_eq(warning_of(result, "borrowed-register"), "");
    ck_assert_double_gt(field_number(result, "speedup.band.low"), 0.7);
}
