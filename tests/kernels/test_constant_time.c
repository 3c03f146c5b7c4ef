/* No branch or address in mod128 follows the values. pisa's audit shows that: it follows them, instruction by
 * instruction, through the code that each compiler makes with the library's own flags. */
#include "tests/harness.h"

static const json_t *audited(int status, const char *cc, const char *run)
{
    return result_at(RECORD(status, "project", "--cc", cc, "--source", "tree", "--build", "make -j2 app",
                            "--run", run, "--function", "use_all", "--values", "garbage", "--timeout", "120"),
                     0);
}

/* Whether the audit found that kind of leak in the file that plants them. */
static bool finds_planted(const char *cc, const char *kind)
{
    EACH_JSON (steer, field(audited(1, cc, text_intern("./app %s", kind)), "steers"))
        if (field_is(steer, "kind", kind) && strstr(field_text(steer, "source_line"), "main.c:"))
            return true;
    return false;
}

/* It covers the back ends that this CPU has. */
SLOW_TEST_EACH(no_branch_or_address_follows_the_values, 2)
{
    NEEDS_PROGRAM(COMPILERS[_i]);
    RUN(0, "cp", "-R", in_tree("tests/secret"), "tree");
    RUN(0, "cp", "-R", in_tree("kernels"), "tree");
    ck_assert_str_eq(field_text(audited(0, COMPILERS[_i], "./app"), "values"), "garbage");
    ck_assert(finds_planted(COMPILERS[_i], "branch"));
    ck_assert(finds_planted(COMPILERS[_i], "address"));
}
