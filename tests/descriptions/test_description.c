/* Faults in a description name their line, and its header does what it says. */
#include "proxies/reading/description.h"
#include "proxies/checking/effects.h"
#include "proxies/checking/lint.h"
#include "base/support/warnings.h"
#include "tests/harness.h"

static const char GOOD[] = "extension: toy\n"                                        /* 1 */
                           "requires: [avx2]\n"                                      /* 2 */
                           "instructions:\n"                                         /* 3 */
                           "  - mnemonic: vrotq\n"                                   /* 4 */
                           "    intrinsic: __m256i rot(__m256i a, const int bits)\n" /* 5 */
                           "    lane: |\n"                                           /* 6 */
                           "      result = a << bits | a >> (64 - bits);\n"          /* 7 */
                           "    proxy: vpsllq $bits, $a, $result\n"                  /* 8 */
                           "    temps: {t: __m256i}\n"                               /* 9 */
                           "    cautious: |\n"                                       /* 10 */
                           "      vpsrlq $1, $a, $t\n"                               /* 11 */
                           "      vpor $t, $a, $result\n";                           /* 12 */

static const char ROTATE[] = "for (size_t i = 0; i < d->n; i += 4)\n"
                             "*(__m256i *)(d->out[0] + i) = rot(rot(*(__m256i *)(d->in[0] + i), 3), 9);";

static char *edited(const char *from, const char *to)
{
    GString *text = g_string_new(GOOD);
    ck_assert_uint_eq(g_string_replace(text, from, to, 1), 1);
    return text->str;
}

static const struct {
    const char *from, *to, *place, *hint;
} FAULTS[] = {
    {"proxy:", "proxi:", "toy.yaml:8:", "'proxy'"},
    {"$t, $a", "$t, $aa", "toy.yaml:12:", "'a'"},
    {"__m256i a", "__m265i a", "toy.yaml:5:", "'__m256i'"},
    {"int bits)", "int bits", "toy.yaml:5:", "prototype"},
    {"    proxy", "\tproxy", "toy.yaml:8:", "tab"},
    {"    temps", "    proxy: nop\n    temps", "toy.yaml:9:", "duplicate"},
    {"avx2", "avx3", "toy.yaml:2:", "'avx2'"},
    {"toy", "kernel", "toy.yaml:1:", "reserved"},
    {"    temps", "    range: {bits: [9, 1]}\n    temps", "toy.yaml:9:", "range"},
    {"    temps", "    tied: bits\n    temps", "toy.yaml:9:", "same type"},
    {"vpor $t", "vpfoo $t", "toy.yaml:12:", "does not assemble"},
    {"64 - bits", "64 - bots", "toy.yaml:7:", "bots"},
    {"[avx2]", "[[[[[[[[[[[[[[[[[[[[avx2]]]]]]]]]]]]]]]]]]]]", "toy.yaml:2:", "limit"},
};

TEST_EACH(a_fault_names_its_line, G_N_ELEMENTS(FAULTS))
{
    NEEDS_CPU("avx2");
    save("toy.yaml", edited(FAULTS[_i].from, FAULTS[_i].to));
    const char *said =
        PISA(2, "project", "--isa", "toy.yaml", save_kernel("pisa/toy.h", ROTATE, ""))->err->str;
    ASSERT_HAS(said, FAULTS[_i].place);
    ASSERT_HAS(said, FAULTS[_i].hint);
}

TEST_EACH(immediates_and_temps_work, 2)
{
    NEEDS_CPU("avx2");
    NEEDS_PROGRAM(COMPILERS[_i]);
    const json_t *result = result_at(RECORD(0, "project", "--cc", COMPILERS[_i], "--isa",
                                            save("toy.yaml", GOOD), save_kernel("pisa/toy.h", ROTATE, "")),
                                     0);
    ck_assert_int_eq(field_integer(result, "sites.vrotq"), 2);
    ASSERT_HAS(warning_of(result, "no-baseline"), "vrotq");
    save_kernel("pisa/toy.h", "*(__m256i *)d->out[0] = rot(*(__m256i *)d->in[0], 64);", "");
    ASSERT_HAS(PISA(2, "project", "--cc", COMPILERS[_i], "--isa", "toy.yaml", "k.c")->err->str,
               "from 1 to 63");
}

static const char *lint_of(const char *text, const char *code)
{
    description *extension = description_parse("toy.yaml", text, NULL);
    ck_assert_ptr_nonnull(extension);
    GPtrArray *one = g_ptr_array_new();
    g_ptr_array_add(one, extension);
    ck_assert(effects_decode(one, "cc", true, NULL));
    GArray *warnings = VALUES_NEW(warning);
    lint_instruction(extension->instructions->pdata[0], warnings);
    lint_forms(extension->instructions->pdata[0], warnings);
    EACH_VALUE (warning, each, warnings)
        if (g_str_equal(warning_code(each->kind), code))
            return warning_sentence(each);
    return "";
}

TEST(doubtful_forms_are_warned_of)
{
    ck_assert_str_eq(lint_of(GOOD, "false-dependency"), "");
    ck_assert_str_eq(lint_of(GOOD, "dropped-operand"), "");
    ASSERT_HAS(lint_of("extension: t\ninstructions:\n  - {mnemonic: m, intrinsic: '__m256i m(__m256i sum, "
                       "__m256i a)', tied: sum, "
                       "lane: result = a;, proxy: 'vpmullw $a, $a, $result'}\n",
                       "dropped-operand"),
               "drops sum");
    ASSERT_HAS(lint_of(edited("$bits, $a, $result", "$bits, $a, $result{%k1}"), "false-dependency"),
               "'result'");
    ASSERT_HAS(lint_of(edited("vpor $t, $a, $result", "vpor $t, $a, $t"), "dropped-operand"), "drops result");
}

static const char *scalar_form(const char *proxy, const char *more)
{
    return g_strdup_printf(
        "extension: t\ninstructions:\n  - {mnemonic: m, intrinsic: 'uint64_t m(uint64_t a)', "
        "lane: result = a;, proxy: '%s'%s}\n",
        proxy, more);
}

TEST(what_a_form_does_comes_from_the_decoder_and_not_its_spelling)
{
    ck_assert_str_eq(lint_of(scalar_form("rorxq $3, $a, $result", ""), "false-dependency"), "");
    /* A search of zero leaves the destination as it was, so every search waits for it. */
    ASSERT_HAS(lint_of(scalar_form("bsrq $a, $result", ""), "false-dependency"), "'result'");
    ASSERT_HAS(lint_of(scalar_form("cmovzq $a, $result", ""), "false-dependency"), "'result'");
    ASSERT_HAS(lint_of(scalar_form("testq $a, $result", ""), "dropped-operand"), "drops result");
    const char *fixed = ", registers: {a: rax, result: rdx}";
    ck_assert_str_eq(lint_of(scalar_form("cqto", fixed), "dropped-operand"), "");
    ASSERT_HAS(lint_of(scalar_form("cltq", fixed), "dropped-operand"), "drops result");
}
