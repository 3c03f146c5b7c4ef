/* Ordinary C++: constructors, destructors, thread-local data and exceptions, with proposed instructions in
 * each. Outside the timed call those must give true results, or the file aborts. */
#include "tests/harness.h"

static const char EXTENSION[] = "extension: high\ninstructions:\n"
                                "  - mnemonic: mulhq\n"
                                "    intrinsic: uint64_t mulhi(uint64_t a, uint64_t b)\n"
                                "    tied: a\n"
                                "    lane: result = (unsigned __int128)a * b >> 64;\n"
                                "    baseline: return (unsigned __int128)a * b >> 64;\n"
                                "    registers: {a: rdx, result: rdx}\n"
                                "    real: mulxq $b, $result, $result\n"
                                "    proxy: imulq $b, $result\n";

static const char COMMON[] =
    "#include <pisa/high.h>\n#include <cstdio>\n#include <cstdlib>\n#include <iostream>\n#include "
    "<stdexcept>\n"
    "#include <vector>\n"
    "static volatile uint64_t big = 3ul << 62;\n"
    "static void insist() { if (mulhi(big, 8) != 6) abort(); }\n"
    "struct Life {\n"
    "    Life() { insist(); std::cout << \"born\\n\"; }\n"
    "    ~Life() { insist(); FILE *f = fopen(\"died\", \"w\"); fclose(f); }\n"
    "} life;\n"
    "static std::vector<uint64_t> factors(4, mulhi(big, big));\n"
    "struct Scratch { std::vector<uint64_t> words{1, 2}; ~Scratch() { insist(); } };\n"
    "thread_local Scratch scratch;\n"
    "namespace maths { template <class T> __attribute__((noinline)) T scale(const T *x, T *y, size_t n) {\n"
    "    for (size_t i = 0; i < n; i++) y[i] = mulhi(x[i], factors[i % 4]);\n"
    "    throw std::range_error(\"done\"); } }\n"
    "static void work(const uint64_t *x, uint64_t *y, size_t n) {\n"
    "    try { maths::scale(x, y, n); } catch (const std::range_error &) { y[0] = mulhi(x[0], "
    "scratch.words[1]); }\n"
    "}\n";

static const char *save_cxx(const char *rest)
{
    save("high.yaml", EXTENSION);
    return save("k.cpp", g_strconcat(COMMON, rest, NULL));
}

static const char KERNEL[] = "#include <pisa/kernel.h>\n"
                             "static void prepare(pisa_data *) { insist(); }\n"
                             "static void k(pisa_data *d) { work(d->in[0], d->out[0], d->n); }\n"
                             "PISA_KERNEL(k, .inputs = 1, .outputs = 1, .size = 4096, .prepare = prepare);\n";

static void check_command(const char *command, const char *compiler)
{
    const json_t *result =
        result_at(RECORD(0, command, "--cc", compiler, "--writable", ".", save_cxx(KERNEL)), 0);
    ck_assert_str_eq(field_text(result, "status"), "ok");
    ck_assert_str_eq(field_text(result, "status"), "ok");
    ck_assert(g_file_test("died", G_FILE_TEST_EXISTS));
    if (!field(result, "ports"))
        return;
    const json_t *hottest = json_array_get(field(result, "ports.builds.proxy.loops"), 0);
    ASSERT_HAS(field_text(hottest, "function"), "maths::scale<unsigned long>(");
}

TEST_EACH(a_cxx_kernel_lives_a_whole_life, 2)
{
    NEEDS_PROGRAM("g++");
    NEEDS_PROGRAM(COMPILERS[_i]);
    check_command("project", COMPILERS[_i]);
}

SLOW_TEST_EACH(it_does_in_every_command, 6)
{
    NEEDS_CPU("bmi2");
    NEEDS_PROGRAM("g++");
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    const char *commands[] = {"mca", "explore", "validate"};
    check_command(commands[_i / 2], COMPILERS[_i % 2]);
}

SLOW_TEST_EACH(a_cxx_program_lives_a_whole_life, 2)
{
    NEEDS_PROGRAM("g++");
    NEEDS_PROGRAM(COMPILERS[_i]);
    save_cxx("uint64_t x[4096], y[4096];\nint main() { work(x, y, 4096); }\n");
    const json_t *result = result_at(RECORD(0, "project", "--cc", COMPILERS[_i], "k.cpp"), 0);
    RECORD(0, "project", "--cc", COMPILERS[_i], "k.cpp", "--check", "test -e died");
    ck_assert(field(result, "speedup"));
    ck_assert_str_eq(warning_of(result, "no-output"), ""); /* what its constructor prints is compared */
    ck_assert(!g_file_test("died", G_FILE_TEST_EXISTS));   /* it was written in a private folder */
}

TEST(functions_go_by_their_cxx_names)
{
    NEEDS_PROGRAM("g++");
    NEEDS_PROGRAM("llvm-mca");
    RUN(0, "g++", "-O1", "-c",
        save("a.cpp", "namespace ns { void far(int); void sum(int n) { while (n--) far(n); } }\n"));
    const char *text = PISA(0, "mca", "a.o", "--function", "ns::sum")->out->str;
    ASSERT_HAS(text, "loop in ns::sum(int)");
    ASSERT_HAS(text, "callq ns::far(int)");
    ASSERT_HAS(PISA(2, "mca", "a.o", "--function", "ns::sun")->err->str, "ns::sum(int)");
}

TEST(an_exception_that_nothing_catches_is_named)
{
    NEEDS_PROGRAM("g++");
    save("k.cpp", "#include <pisa/kernel.h>\n#include <stdexcept>\n"
                  "static void k(pisa_data *) { throw std::length_error(\"too long\"); }\n"
                  "PISA_KERNEL(k, .inputs = 1, .outputs = 1);\n");
    const json_t *result = result_at(RECORD(1, "project", "k.cpp"), 0);
    ASSERT_HAS(field_text(result, "message"), "threw a std::length_error");
    ASSERT_HAS(field_text(result, "last_output"), "too long");
}
