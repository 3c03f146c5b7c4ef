/* Files as people save them, and input past the limits. */
#include "base/support/limits.h"
#include "tests/harness.h"
#include <sys/resource.h>

static const struct {
    const char *encoding, *mark, *line_end;
} FORMS[] = {{"UTF-8", "\ufeff", "\r\n"},
             {"UTF-16LE", "\ufeff", "\r\n"},
             {"UTF-16BE", "", "\n"},
             {"ISO-8859-1", "", "\n"}};

static const char *save_as(int form, const char *name, const char *comment, const char *text)
{
    GString *all = g_string_new(g_strconcat(FORMS[form].mark, comment, " café\n", text, NULL));
    g_string_replace(all, "\n", FORMS[form].line_end, 0);
    gsize length;
    const char *bytes = g_convert(all->str, -1, FORMS[form].encoding, "UTF-8", NULL, &length, NULL);
    const char *path = g_build_filename("-é \"odd\" $HOME's", name, NULL);
    g_mkdir_with_parents(g_path_get_dirname(path), 0700);
    ck_assert(g_file_set_contents(path, bytes, (gssize)length, NULL));
    return g_strconcat("./", path, NULL);
}

SLOW_TEST_EACH(encodings_and_odd_paths_change_nothing, G_N_ELEMENTS(FORMS))
{
    NEEDS_CPU("avx2");
    const char *description = save_as(_i, "a b.yaml", "#", load(in_tree("tests/cases/mulhi.yaml")));
    const char *kernel = save_as(_i, "a b.c", "//", load(in_tree("tests/cases/divide_by_ten.c")));
    const json_t *result = result_at(RECORD(0, "project", kernel, "--isa", description, "-o", "out $x"), 0);
    ck_assert_int_eq(field_integer(result, "sites.vpmulhud"), 1);
    NEEDS(field(result, "ports"), "llvm-mca");
    ASSERT_HAS(
        PISA(0, "mca", save_as(_i, "a b.s", "#", "vpmulhud %ymm1, %ymm2, %ymm3\n"), "--isa", description)
            ->out->str,
        "* ");
}

static char *repeated(const char *start, const char *piece, size_t times)
{
    GString *text = g_string_new(start);
    while (times-- > 0)
        g_string_append(text, piece);
    return text->str;
}

TEST(input_past_a_limit_is_refused_under_a_memory_cap)
{
    NEEDS_PLAIN_BUILD;
    const char *k = save_kernel(NULL, "d->out[0][0] = 1;", ".words = 1 << 30");
    const char *descriptions[] = {repeated("a: ", "[", 500000), repeated("a: &x 1\nb:\n", "- *x\n", 5000),
                                  repeated("extension: e\ninstructions:\n", "- {}\n", 2000),
                                  repeated("", "# padding\n", 200000)};
    for (size_t i = 0; i < G_N_ELEMENTS(descriptions); i++)
        save(g_strdup_printf("%zu.yaml", i), descriptions[i]);
    ck_assert_int_eq(setrlimit(RLIMIT_DATA, &(struct rlimit){400 * MIB, 400 * MIB}), 0);
    for (size_t i = 0; i < G_N_ELEMENTS(descriptions); i++)
        ASSERT_HAS(PISA(2, "isa", g_strdup_printf("%zu.yaml", i))->err->str, "limit");
    ASSERT_HAS(PISA(2, "project", "/dev/zero")->err->str, "limit");
    ASSERT_HAS(PISA(2, "report", "/dev/zero")->err->str, "limit");
    ASSERT_HAS(PISA(2, "project", k)->out->str, "limit");
    ASSERT_HAS(PISA(2, "mca", save("big.s", repeated("", "nop\n", 3000000)))->err->str, "limit");
}
