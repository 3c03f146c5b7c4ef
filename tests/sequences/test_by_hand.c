/* Hand-written assembly that uses proposed mnemonics. */
#include "tests/harness.h"

#define FUSED "--isa", in_tree("tests/cases/fused.yaml")
#define HIGH "--isa", in_tree("tests/cases/high.yaml")
#define BUILD(file)                                                                                          \
    "--build", text_intern("$CC -O2 main.c %s -o app", file), "--run", "./app", "--function", "mix"

/* The body is on line 5. */
static void save_mix(const char *name, const char *first_line, const char *body)
{
    save("main.c", "#include <stdio.h>\nlong mix(long, long, long *, long), words[64] = {5, 77};\n"
                   "int main(void) { printf(\"%lx\\n\", mix(0x123456789, 0x987654321, words, 500)); }\n");
    save(name,
         text_intern(
             "%s\n.globl mix\n.type mix, @function\nmix: 9:\n%s\ndec %%rcx\njnz 9b\nmov %%rdi, %%rax\nret\n"
             ".size mix, . - mix\n.section .note.GNU-stack, \"\", @progbits\n",
             first_line, body));
}

static void expect_gain_through_a_macro(const char *cc)
{
    save("turn.inc", ".macro twice bits, word\n.rept 2\nturnq $\\bits, \\word, \\word\n.endr\n.endm\n");
    save_mix("mix.s", ".include \"turn.inc\"", "twice 7, %rdi; add %rsi, %rdi");
    const json_t *result =
        result_at(RECORD(0, "project", FUSED, "--cc", cc, "--time", "1", BUILD("mix.s")), 0);
    ck_assert_double_eq(field_number(result, "sites.turnq"), 2);
    ck_assert_double_gt(field_number(result, "speedup.band.low"), 1.1);
}

SLOW_TEST_ALONE(a_mnemonic_may_be_in_a_macro_of_an_included_file)
{
    for (size_t i = 0; i < G_N_ELEMENTS(COMPILERS); i++)
        expect_gain_through_a_macro(COMPILERS[i]);
}

static const char TESTS_THE_FEATURE[] =
    "#if PISA_HAS_HIGH_MULHQ\nmulhq %%rsi, %%rdi, %%rdi\n#else\n"
    "mov %%rdx, %%r8; mov %%rdi, %%rax; mul %%rsi; mov %%rdx, %%rdi; mov %%r8, %%rdx\n#endif\n%s";

SLOW_TEST_EACH(assembly_may_test_for_a_feature, 2)
{
    save_mix("mix.S", "", text_intern(TESTS_THE_FEATURE, "not %rdi"));
    const json_t *result = result_at(RECORD(0, "project", HIGH, "--cc", COMPILERS[_i], BUILD("mix.S")), 0);
    ck_assert_double_eq(field_number(result, "sites.mulhq"), 1);
    ck_assert_str_eq(field_text(result, "values"), "garbage");
}

SLOW_TEST(assembly_is_audited)
{
    save_mix("mix.S", "",
             text_intern(TESTS_THE_FEATURE,
                         "mov %edi, %eax; and $1, %eax\njz 1f; not %rdi; 1: ror $9, %rdi; xor %rsi, %rdi"));
    const json_t *result = result_at(RECORD(0, "project", HIGH, BUILD("mix.S")), 0);
    ck_assert_str_eq(field_text(result, "values"), "replayed");
    ck_assert_str_eq(field_text(json_array_get(field(result, "steers"), 0), "source_line"), "mix.S:11");
}

SLOW_TEST(other_code_for_today_is_checked)
{
    save_mix("mix.S", "",
             "#if PISA_HAS_HIGH_MULHQ\nmulhq %rsi, %rdi, %rdi\n#else\nimul %rsi, %rdi\n#endif\nnot %rdi");
    ck_assert_str_eq(field_text(result_at(RECORD(1, "project", HIGH, BUILD("mix.S")), 0), "status"),
                     "wrong-result");
}

static const char *const REFUSED[][2] = {
    {"turnq %rdi", "mix.S:5: the operands of 'turnq %rdi' do not fit"},
    {"turnq $64, %rdi, %rdi", "mix.S:5: in 'turnq $64, %rdi, %rdi', 'bits' must be a number from 1 to 63"},
    {"cmp %rdi, %rsi; turnq $3, %rdi, %rdi; adc %rsi, %rdi", "mix.S:5: flags must last across turnq"},
    {"turnq $3, %rdi, %rdi; frob %rdi", "frob"},
};

SLOW_TEST_EACH(a_bad_use_is_refused_at_its_line, G_N_ELEMENTS(REFUSED))
{
    save_mix("mix.S", "", REFUSED[_i][0]);
    ASSERT_HAS(PISA(2, "project", FUSED, BUILD("mix.S"))->err->str, REFUSED[_i][1]);
}

TEST(mca_reads_the_same_files)
{
    save("turn.inc", ".macro turn bits, word\nturnq $\\bits, \\word, \\word\n.endm\n");
    save_mix("mix.S", "#include \"turn.inc\"",
             "#if PISA_HAS_FUSED_TURNQ\nturn 7, %rdi\n#else\nror $57, %rdi\n#endif");
    const char *report = PISA(0, "mca", FUSED, "mix.S")->out->str;
    ASSERT_HAS(report, "turnq $7, %rdi, %rdi");
}
