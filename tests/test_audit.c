/* The audit refuses exactly the kernels whose work depends on garbage. A scalar extension lets any host run
 * this. */
#include "tests/harness.h"

static const char EXTENSION[] = "extension: high\n"
                                "instructions:\n"
                                "  - mnemonic: mulhq\n"
                                "    intrinsic: uint64_t mulhi(uint64_t a, uint64_t b)\n"
                                "    tied: a\n"
                                "    lane: result = (unsigned __int128)a * b >> 64;\n"
                                "    baseline: return (unsigned __int128)a * b >> 64;\n"
                                "    proxy: imulq $b, $result\n";

static const struct {
    const char *statement, *status;
} CASES[] = {
    {"*o = h;", "ok"},
    {"*o = h; if (d->in[0][i] & 1) *(volatile uint64_t *)o = 1;", "ok"}, /* a branch on true data */
    {"*o = h; if (h & 1) *(volatile uint64_t *)o = 1;", "control-flow"},
    {"*o = 0; for (uint64_t j = 0; j < (h & 15); j++) *(volatile uint64_t *)o += j;", "control-flow"},
    {"*o = 0; while (mulhi(*(volatile uint64_t *)o + 3, 5)) {}", "control-flow"}, /* garbage never ends it */
    {"__builtin_memset(o, 1, h & 7);", "control-flow"},
    {"*o = h + (PISA_BUILD == PISA_BUILD_proxy);", "wrong-result"}, /* the timed code itself is checked */
};

TEST_EACH(the_path_decides, 2 * G_N_ELEMENTS(CASES))
{
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    const char *status = CASES[_i / 2].status;
    const char *body =
        g_strdup_printf("for (size_t i = 0; i < d->n; i++) {\n"
                        "uint64_t h = mulhi(d->in[0][i], d->in[1][i]), *o = d->out[0] + i;\n%s\n}",
                        CASES[_i / 2].statement);
    const json_t *result =
        result_at(RECORD(!g_str_equal(status, "ok"), "project", "--cc", COMPILERS[_i % 2], "--isa",
                         save("high.yaml", EXTENSION), save_kernel("pisa/high.h", body, "")),
                  0);
    ck_assert_str_eq(get_text(result, "status"), status);
    if (g_str_equal(status, "control-flow") && !strstr(body, "memset"))
        ck_assert_str_eq(get_text(result, "source_line"), "k.c:8");
}

TEST(a_kernel_without_sites_is_warned_of)
{
    const json_t *result =
        result_at(RECORD(0, "project", save_kernel(NULL, "d->out[0][0] = d->in[0][0];", "")), 0);
    ASSERT_HAS(warning_of(result, "no-sites"), "no proposed instruction");
}
