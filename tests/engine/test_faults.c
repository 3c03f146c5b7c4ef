/* Kernels that misbehave, and commands that go wrong. */
#include "tests/harness.h"
#include <sys/wait.h>

static const struct {
    const char *body, *status, *message;
} FAULTS[] = {
    {"d->out[0][d->n] = 1;", "crash", "past the end of out[0]"},
    {"d->out[0][0] = d->in[1][-1];", "crash", "before the start of in[1]"},
    {"abort();", "crash", "the emulate build of k was killed"},
    {"exit(0);", "crash", "called exit(0)"},
    {"for (;;) puts(\"{\");", "timeout", "did not finish in 0.3 s"},
};

TEST_EACH(a_bad_kernel_harms_no_other, G_N_ELEMENTS(FAULTS))
{
    const char *bad = load(save_kernel(NULL, FAULTS[_i].body, ".size = 40"));
    save("k.c", g_strconcat(bad,
                            "static void good(pisa_data *d) { d->out[0][0] = 1; }\n"
                            "static void greet(pisa_data *d) { puts(\"}\"); }\n"
                            "PISA_KERNEL(good, .outputs = 1, .inputs = 1, .prepare = greet);\n",
                            NULL));
    const json_t *record = RECORD(1, "project", "--timeout", "0.3", "-o", "out", "k.c");
    ck_assert_str_eq(field_text(result_at(record, 0), "status"), FAULTS[_i].status);
    ASSERT_HAS(field_text(result_at(record, 0), "message"), FAULTS[_i].message);
    ck_assert_str_eq(field_text(result_at(record, 1), "status"), "ok");
    ck_assert(json_equal(record, json_load_file("out/result.json", 0, NULL)));
}

TEST(a_compile_error_shows_once)
{
    const char *said = PISA(2, "project", save_kernel(NULL, "d->out[0][0] = nothing;", ""))->err->str;
    ASSERT_HAS(said, "k.c:6:");
    ASSERT_LACKS(strstr(said, "error:") + 1, "error:");
}

TEST(bad_usage_names_the_remedy)
{
    const char *k = save_kernel(NULL, "d->out[0][0] = 1;", "");
    ASSERT_HAS(PISA(2, "project", save("none.c", "int x;\n"))->err->str, "PISA_KERNEL(my_kernel");
    ASSERT_HAS(PISA(2, "project", "absent.c")->err->str, "absent.c: No such file");
    ASSERT_HAS(PISA(2, "projcet")->err->str, "'project'");
    ASSERT_HAS(PISA(2, "project", k, "--size", "12")->err->str, "multiple of 8");
    ASSERT_HAS(PISA(2, "project", k, "--size", "2^99")->err->str, "limit");
    ASSERT_HAS(PISA(2, "project", k, "--kernel", "kk")->err->str, "'k'");
    ASSERT_HAS(PISA(2, "project", k, "-o", "k.c/out")->err->str, "cannot write there");
    ASSERT_HAS(PISA(3, "project", k, "--cc", "no-such-compiler")->err->str, "--cc");
    ASSERT_HAS(PISA(0, "project", "--help")->out->str, "--features");
    ASSERT_HAS(PISA(0, "--version")->out->str, "pisa ");
}

TEST(an_interrupt_leaves_nothing)
{
    save_kernel(NULL,
                "FILE *f = fopen(\"pid.part\", \"w\"); fprintf(f, \"%d\", getpid());\n"
                "fclose(f); rename(\"pid.part\", \"pid\"); for (;;) {}",
                "");
    g_mkdir_with_parents("tmp", 0700);
    g_setenv("TMPDIR", "tmp", TRUE);
    char *argv[] = {
        (char *)in_build("pisa"), "project", "k.c", "--writable", ".", "--", "-include", "unistd.h", NULL};
    GPid pisa;
    ck_assert(g_spawn_async(NULL, argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &pisa, NULL));
    for (int waited = 0; waited < 3000 && !g_file_test("pid", G_FILE_TEST_EXISTS); waited++)
        g_usleep(10000);
    const pid_t runner = (pid_t)g_ascii_strtoll(load("pid"), NULL, 10);
    int status = 0;
    kill(pisa, SIGINT);
    waitpid(pisa, &status, 0);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
    ck_assert_int_eq(kill(runner, 0), -1);
    ck_assert_uint_eq(directory_list("tmp", "")->len, 0);
}

static const char CRASHES[] =
    "#include <emmintrin.h>\n#include <pisa/kernel.h>\n"
    "#define KERNEL(name, body) static void name(pisa_data *d) { body; } PISA_KERNEL(name, .inputs = 1, "
    ".outputs = 1);\n"
    "static volatile long zero;\n"
    "static int deep(int n) { volatile char pad[999]; pad[0] = 1; return n < 0 ? 0 : deep(n + 1) + pad[0]; "
    "}\n"
    "KERNEL(null, d->out[1][0] = 1)\n"
    "KERNEL(stack, d->out[0][0] = deep(zero))\n"
    "KERNEL(divide, d->out[0][0] = d->in[0][0] / zero)\n"
    "KERNEL(trap, __builtin_trap())\n"
    "KERNEL(misaligned, *(volatile __m128i *)(d->out[0] + 1 + zero) = _mm_setzero_si128())\n";

TEST(a_crash_names_only_the_cause_that_fits)
{
    const char *causes[] = {"null pointer", "stack overflowed", "division", "trap", "misaligned"};
    const json_t *record = RECORD(1, "project", save("k.c", CRASHES));
    for (size_t i = 0; i < G_N_ELEMENTS(causes); i++) {
        const char *message = field_text(result_at(record, i), "message");
        ASSERT_HAS(strstr(message, "was killed"), causes[i]);
        ASSERT_LACKS(message, "bounds");
    }
}

TEST_EACH(a_crash_outside_the_kernel_says_where, 2)
{
    const char *where = _i ? "destructor" : "constructor";
    const char *kernel = load(save_kernel(NULL, "d->out[0][0] = 1;", ""));
    save("k.c", g_strdup_printf("%sint *volatile p;\n__attribute__((%s)) void early(void) { *p = 1; }\n",
                                kernel, where));
    const char *message = field_text(result_at(RECORD(1, "project", "k.c"), 0), "message");
    ASSERT_HAS(message, g_strdup_printf("in early (in a %s): it followed a null pointer", where));
    ASSERT_LACKS(message, "bounds");
}
