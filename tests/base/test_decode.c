/* What the decoder says of instructions whose spelling would mislead. */
#include "base/binary/image.h"
#include "tests/harness.h"

static x86_instruction decoded(const char *text)
{
    RUN(0, "as", save("a.s", g_strconcat("start: ", text, "\n", NULL)), "-o", "a.o");
    const image *file = image_open("a.o", NULL);
    size_t available;
    const char *bytes = image_code_at(file, image_symbol(file, "start")->address, &available);
    return x86_decode(bytes, available);
}

static register_set named(const char *names)
{
    register_set set = 0;
    EACH (char, name, strings_split(names, " "))
        set |= REGISTER(g_str_equal(name, "carry") ? X86_CARRY : x86_register_parse(name, NULL));
    return set;
}

static const struct {
    const char *text, *reads, *writes;
    const char *needs;
} FACTS[] = {
    {"mulq %rbx", "%rax %rbx", "%rax %rdx carry"},
    {"mulxq %rbx, %rcx, %rsi", "%rbx %rdx", "%rcx %rsi", "bmi2"},
    {"bsfq %rbx, %rax", "%rax %rbx", "%rax carry"},
    {"incq %rax", "%rax", "%rax"},
    {"adcq %rbx, %rax", "%rax %rbx carry", "%rax carry"},
    {"movb %bl, %al", "%rax %rbx", "%rax"},
    {"xorl %eax, %eax", "", "%rax carry"},
    {"mulps %xmm1, %xmm2", "%xmm1 %xmm2", "%xmm2"},
    {"leaq 8(%rax,%rbx), %rcx", "%rax %rbx", "%rcx"},
    {"vpaddq %zmm1, %zmm2, %zmm3", "%zmm1 %zmm2", "%zmm3", "avx512f"},
    {"vpaddq %zmm1, %zmm2, %zmm3{%k1}", "%zmm1 %zmm2 %zmm3 %k1", "%zmm3", "avx512f"},
    {"vpblendmq %zmm1, %zmm2, %zmm3{%k1}", "%zmm1 %zmm2 %k1", "%zmm3", "avx512f"},
    {"vpabsq %ymm1, %ymm2", "%ymm1", "%ymm2", "avx512f avx512vl"},
    {"vpmadd52luq %ymm1, %ymm2, %ymm3", "%ymm1 %ymm2 %ymm3", "%ymm3", "avx512ifma avx512vl"},
    {"vpclmulqdq $0, %xmm1, %xmm2, %xmm3", "%xmm1 %xmm2", "%xmm3", "avx pclmul"},
};

TEST_EACH(reads_writes_and_needs_are_the_instructions_own, G_N_ELEMENTS(FACTS))
{
    const register_set told = ~(REGISTER(X86_OVERFLOW) | REGISTER(X86_OTHER_FLAGS));
    const x86_instruction facts = decoded(FACTS[_i].text);
    ck_assert_uint_eq(facts.reads & told, named(FACTS[_i].reads));
    ck_assert_uint_eq(facts.writes & told, named(FACTS[_i].writes));
    ck_assert_str_eq(facts.needs, FACTS[_i].needs ? FACTS[_i].needs : "");
}

TEST(a_shift_by_a_register_may_leave_the_flags)
{
    ck_assert(decoded("shlq %cl, %rax").may_keep & REGISTER(X86_CARRY));
    ck_assert_uint_eq(decoded("shlq $3, %rcx").may_keep, 0);
}

TEST(what_zydis_leaves_out_is_added)
{
    ck_assert(decoded("xlat").addressing & REGISTER(X86_RAX));
    ck_assert_int_eq(decoded("ud1 %eax, %eax").flow, FLOW_TRAP);
    ck_assert_str_eq(decoded("movdir64b (%rsi), %rdi").needs, "movdir64b");
}

TEST(an_instruction_that_it_does_not_know_is_said_to_be_so)
{
    const char *bytes = ".byte 0xc4, 0xe2, 0xed, 0xb4, 0xd9"; /* vpmadd52luq of AVX-IFMA */
    NEEDS(!decoded(bytes).known, "a Zydis from before AVX-IFMA");
    NEEDS_PROGRAM("llvm-mca-22");
    const json_t *record = record_of(PISA(0, "mca", "--json", "--mcpu", "arrowlake", "a.s"));
    ASSERT_HAS(warning_of(result_at(record, 0), "unknown-instruction"), "vpmadd52luq");
    ASSERT_HAS(PISA(2, "mca", "--mcpu", "sapphirerapids", "a.s")->err->str, "lacks avxifma");
}
