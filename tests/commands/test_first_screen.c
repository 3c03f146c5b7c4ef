/* The first screen is short, and needs no glossary. */
#include "base/support/pattern.h"
#include "tests/harness.h"

static void expect_plain(const char *screen)
{
    g_autoptr(GPtrArray) lines = text_lines(screen);
    g_autoptr(GPtrArray) glossary = text_lines(load(in_tree("docs/glossary.md")));
    ck_assert_uint_le(lines->len, 24);
    char *words = g_strdup(screen);
    pattern_replace(&words, "kernel\\.c|--kernel|throughput [\\d.]+ \\(cycles between uses\\)", "");
    EACH (char, line, glossary) {
        g_auto(GStrv) term = pattern_groups("^\\| ([a-z][a-z -]*) \\|", line);
        ck_assert_msg(!term || !pattern_matches(text_intern("(?i)\\b%s(s|ed)?\\b", term[1]), words),
                      "'%s' is in: %s", term[1], screen);
    }
}

TEST(the_starter_answers_in_plain_words)
{
    NEEDS_CPU("avx2");
    PISA(0, "init");
    const char *screen = PISA(0, "project", "kernel.c", "--time", "0.05", "-o", "out")->out->str;
    expect_plain(screen);
    ASSERT_HAS(screen, "With vpscaleub from blend, blend_images would run");
    ASSERT_HAS(screen, "latency 6, throughput 0.5");
    ASSERT_HAS(screen, "confidence");
    ASSERT_HAS(screen, "pisa explore kernel.c --latency 3..9");
    ASSERT_HAS(PISA(0, "report", "out", "--verbose")->out->str, "cautious");
}

SLOW_TEST(so_does_the_demonstration)
{
    NEEDS_CPU("avx2");
    NEEDS_PLAIN_BUILD;
    expect_plain(PISA(0, "project", in_tree("kernels/ntt.c"), "--time", "0.2", "--",
                      cpu_has("avx512dq") ? "-O2" : "-DLANES_AVX2")
                     ->out->str);
}

SLOW_TEST(a_host_without_avx512_is_told_of_the_narrower_mqx)
{
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    ASSERT_HAS(PISA(0, "project", in_tree("kernels/blas.c"), "--kernel", "add_paper")->out->str,
               "<pisa/mqx256.h>");
}

SLOW_TEST(a_result_with_much_code_is_small)
{
    g_autoptr(GString) body = g_string_new("uint64_t x = d->in[0][0];\nfor (size_t i = 0; i < 8; i++) {\n");
    for (int i = 0; i < 1500; i++)
        g_string_append_printf(body, "x = mulhi(x, d->in[0][%d]) ^ x;\n", i % 1000);
    const char *kernel = save_kernel("pisa/high.h", g_strconcat(body->str, "}\nd->out[0][0] = x;", NULL), "");
    PISA(0, "project", "--isa", in_tree("tests/cases/high.yaml"), kernel, "--time", "0.01", "-o", "out");
    ck_assert_uint_lt(strlen(load("out/result.json")), 600000);
    ck_assert_uint_lt(strlen(load("out/report.html")), 600000);
    ASSERT_HAS(load("out/report.html"), "more that");
}
