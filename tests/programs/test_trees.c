/* Projects with their own build, the functions that are timed in them, and the files that programs write. */
#include "base/support/system/cache.h"
#include "base/support/system/folder.h"
#include "base/support/limits.h"
#include "tests/harness.h"
#include <glib/gstdio.h>
#include <signal.h>
#include <unistd.h>
#include <utime.h>

#define TREE "my project"

static const char DESCRIPTION[] =
    "extension: mine\ninstructions:\n"
    "  - {mnemonic: mix, intrinsic: 'uint64_t mix(uint64_t a, uint64_t b)',\n"
    "     lane: result = a * b * b * b * b * b;,\n"
    "     baseline: 'for (int i = 0; i < 5; i++) { a *= b; __asm__(\"\" : \"+r\"(a)); } return a;',\n"
    "     hardware: {unit: multiply}}\n";

static const char DIGEST[] = "#include <pisa/mine.h>\n#include \"rounds.h\"\n"
                             "__attribute__((noinline)) uint64_t digest(uint64_t x) {\n"
                             "    for (uint64_t i = 0; i < ROUNDS; i++) x = mix(x | 1, 2 * i + 3);\n"
                             "    return x;\n}\n";

/* It fails unless it finds its input, and no file from an earlier run. */
static const char MAIN[] =
    "#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
    "uint64_t digest(uint64_t);\n"
    "static inline __attribute__((always_inline)) uint64_t twice(uint64_t x) { return digest(digest(x)); }\n"
    "int main(int argc, char **argv) {\n"
    "    unsigned long seed;\n"
    "    if (argc != 2 || scanf(\"%lu\", &seed) != 1 || !getenv(\"WANTED\") || fopen(argv[1], \"r\")) return "
    "9;\n"
    "    for (volatile int i = 0; i < 20000; i++) {}\n"
    "    const uint64_t x = twice(seed);\n"
    "    printf(\"%lx\\n\", x);\n"
    "    return fclose(fopen(argv[1], \"w\")) || remove(\"notes.txt\");\n}\n";

static const char MAKEFILE[] = "CFLAGS = -O2 -g -flto -MMD\n"
                               "app: main.o libdigest.a\n\t$(CC) -s -o $@ main.o -L. -ldigest\n"
                               "libdigest.a: digest.o\n\tar rcs $@ $^\n"
                               "digest.o: rounds.h\nrounds.h:\n\techo '#define ROUNDS 3000' > $@\n";

static const char CMAKE[] =
    "cmake_minimum_required(VERSION 3.10)\nproject(app C)\ninclude(CheckIncludeFile)\n"
    "check_include_file(pisa/mine.h HAS_MINE)\nif(NOT HAS_MINE)\nmessage(FATAL_ERROR no)\nendif()\n"
    "file(WRITE ${CMAKE_BINARY_DIR}/rounds.h \"#define ROUNDS 3000\")\n"
    "add_library(digest SHARED digest.c)\ntarget_include_directories(digest PRIVATE ${CMAKE_BINARY_DIR})\n"
    "add_executable(app main.c)\ntarget_link_libraries(app digest)\n";

static const char MESON[] = "project('app', 'c', default_options: ['optimization=2'])\n"
                            "configure_file(output: 'rounds.h', configuration: {'ROUNDS': 3000})\n"
                            "executable('app', 'main.c', link_with: static_library('digest', 'digest.c'))\n";

static void save_tree(const char *tree)
{
    const char *files[][2] = {{"mine.yaml", DESCRIPTION}, {"digest.c", DIGEST},      {"main.c", MAIN},
                              {"Makefile", MAKEFILE},     {"CMakeLists.txt", CMAKE}, {"meson.build", MESON},
                              {"notes.txt", "12345\n"}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        save(g_build_filename(tree, files[i][0], NULL), files[i][1]);
}

static const char *contents_of(const char *folder)
{
    GString *all = g_string_new(NULL);
    EACH (char, path, folder_files(folder, NULL))
        g_string_append_printf(all, "%s\n%s", path, load(path));
    return all->str;
}

#define MAKE "make -j2"
#define START(program) ("WANTED=1 " program " 'out file' < notes.txt")
#define OF_TREE(build, run) "--source", TREE, "--build", build, "--run", run
#define OF_MAKE OF_TREE(MAKE, START("./app"))

static void project_with(const char *build, const char *run)
{
    save_tree(TREE);
    const char *before = contents_of(TREE);
    const json_t *result =
        result_at(RECORD(0, "project", "--time", "0.2", OF_TREE(build, run), "--function", "digest"), 0);
    ck_assert_str_eq(contents_of(TREE), before);
    ck_assert_str_eq(field_text(result, "kernel"), "digest");
    ck_assert_int_eq(field_integer(result, "units"), 2);
    ck_assert_str_eq(field_text(result, "values"), "garbage"); /* it is printed only after the last call */
    ASSERT_BETWEEN(field_number(result, "speedup.estimate.value"), 3.5, 4.5); /* 16 cycles against 4 */
    ASSERT_BETWEEN(field_number(result, "share_of_run"), 0.001, 0.95);
    ASSERT_BETWEEN(field_number(result, "program_speedup.estimate.value"), 1,
                   field_number(result, "speedup.estimate.value"));
    ck_assert(field(result, "ports"));
}

TEST_ALONE(a_make_project_is_projected_and_left_untouched)
{
    project_with(MAKE, START("./app"));
}

SLOW_TEST_ALONE(a_cmake_project_with_a_probe_and_a_shared_library)
{
    NEEDS_PROGRAM("cmake");
    project_with("cmake -S . -B 'b b' -DCMAKE_BUILD_TYPE=Release && cmake --build 'b b' -j2",
                 START("'b b'/app"));
}

SLOW_TEST_EACH(a_precompiled_header_and_a_linker_option_carry_over, 2)
{
    NEEDS_PROGRAM("cmake");
    NEEDS_PROGRAM(COMPILERS[_i]);
    save_tree(TREE);
    save(TREE "/alias.c",
         "unsigned long alias(unsigned long);\nunsigned long unused(void) { return alias(1); }\n");
    const char *project =
        "cmake_minimum_required(VERSION 3.16)\nproject(app C)\nadd_executable(app main.c digest.c alias.c)\n"
        "target_link_options(app PRIVATE LINKER:--defsym=alias=digest)\n";
    save(TREE "/rounds.h", "#define ROUNDS 3000\n");
#define BY_CMAKE                                                                                             \
    "--cc", COMPILERS[_i], "--function", "digest",                                                           \
        OF_TREE("cmake -B b -DCMAKE_C_FLAGS=-O2 && make -C b", START("b/app"))
    save(TREE "/CMakeLists.txt",
         g_strconcat(project, "target_precompile_headers(app PRIVATE <stdio.h>)\n", NULL));
    ck_assert(field(result_at(RECORD(0, "project", BY_CMAKE), 0), "speedup"));
    save(TREE "/CMakeLists.txt",
         g_strconcat(project, "target_precompile_headers(app PRIVATE <pisa/mine.h>)\n", NULL));
    ASSERT_BETWEEN(field_number(result_at(RECORD(0, "project", BY_CMAKE), 0), "speedup.estimate.value"), 3,
                   5);
}

SLOW_TEST_EACH(a_function_called_from_its_own_file_is_timed_and_modelled_alone, 2)
{
    NEEDS_PROGRAM(COMPILERS[_i]);
    save_tree(TREE);
    save(TREE "/a.c", "#include <pisa/mine.h>\n__attribute__((noinline)) uint64_t f(uint64_t x, int n) {\n"
                      "    do x = mix(x | 1, 3); while (--n);\n    return x;\n}\n"
                      "int main(int n, char **v) { return f(n, 3000 * n) == 7; }\n");
    const json_t *result = result_at(RECORD(0, "project", "--cc", COMPILERS[_i], "--function", "f",
                                            OF_TREE("$CC -O2 a.c -o app", "./app")),
                                     0);
    ck_assert(field(result, "speedup"));
    ASSERT_LACKS(json_dumps(field(result, "ports"), 0), "rdtsc");
}

/* Meson names the header itself to the compiler, with no -x. */
SLOW_TEST_EACH(mesons_precompiled_header_carries_over, 2)
{
    NEEDS_PROGRAM("meson");
    NEEDS_PROGRAM(COMPILERS[_i]);
    save_tree(TREE);
    save(TREE "/meson.build", "project('app', 'c', default_options: ['optimization=2', 'werror=true'])\n"
                              "executable('app', 'main.c', 'digest.c', c_pch: 'pch/all.h')\n");
    save(TREE "/rounds.h", "#define ROUNDS 3000\n");
#define BY_MESON                                                                                             \
    "--cc", COMPILERS[_i], "--function", "digest", OF_TREE("meson setup b && ninja -C b", START("b/app"))
    save(TREE "/pch/all.h", "#include <stdio.h>\n");
    ck_assert(field(result_at(RECORD(0, "project", BY_MESON), 0), "speedup"));
    save(TREE "/pch/all.h", "#include <pisa/mine.h>\n");
    ASSERT_BETWEEN(field_number(result_at(RECORD(0, "project", BY_MESON), 0), "speedup.estimate.value"), 3,
                   5);
}

SLOW_TEST_ALONE(a_meson_project)
{
    NEEDS_PROGRAM("meson");
    project_with("meson setup 'b b' && ninja -C 'b b'", START("'b b'/app"));
}

SLOW_TEST(without_a_function_the_sites_are_named_and_printed_results_replayed)
{
    save_tree(TREE);
    const char *shown = PISA(0, "project", "--time", "0.01", "--verbose", OF_MAKE)->out->str;
    ASSERT_HAS(shown, "digest; --function times one alone");
    ASSERT_HAS(shown, "replayed");
    ASSERT_HAS(shown, "the project's own, and then -g1\n");
}

SLOW_TEST_ALONE(mca_explore_and_validate_take_a_tree)
{
    save_tree(TREE);
    ASSERT_HAS(PISA(0, "mca", "--time", "0.01", OF_MAKE, "--function", "digest")->out->str, "imul");
    const json_t *map = RECORD(0, "explore", OF_MAKE, "--function", "digest", "--latency", "3,30");
    ck_assert_double_gt(field_number(result_at(map, 0), "speedup.estimate.value"),
                        3 * field_number(result_at(map, 1), "speedup.estimate.value"));
    save(TREE "/mine.yaml",
         "extension: mine\ninstructions:\n  - {mnemonic: mix, intrinsic: 'uint64_t mix(uint64_t a, uint64_t "
         "b)', tied: a,\n"
         "     lane: result = a * b;, real: 'imulq $b, $result', hardware: {unit: add, latency: 3}}\n");
    ASSERT_BETWEEN(field_number(result_at(RECORD(0, "validate", OF_MAKE, "--function", "digest"), 0),
                                "error_percent.estimate.value"),
                   -100, 50);
}

SLOW_TEST_ALONE(the_original_counts_where_it_is_faster)
{
    save_tree(TREE);
    save_tree("original");
    save("original/digest.c",
         "#include <stdint.h>\n#include \"rounds.h\"\nuint64_t digest(uint64_t x) {\n"
         "    for (uint64_t i = 0; i < ROUNDS; i++) {\n        uint64_t b = 2 * i + 3, k = b * b * b * b * "
         "b;\n"
         "        __asm__(\"\" : \"+r\"(k));\n        x = (x | 1) * k;\n    }\n    return x;\n}\n");
    const json_t *result =
        result_at(RECORD(0, "project", OF_MAKE, "--function", "digest", "--original", "original"), 0);
    ck_assert_str_eq(field_text(result, "speedup.over"), "own_baseline");
    ASSERT_BETWEEN(field_number(result, "speedup.estimate.value"), 0.6, 2);
    save("original/digest.c", "unsigned long digest(unsigned long x) { return x; }\n");
    ASSERT_HAS(field_text(result_at(RECORD(1, "project", OF_MAKE, "--original", "original"), 0), "message"),
               "original");
}

static const char *const REFUSED[][4] = {
    {"echo one; echo two >&2; exit 7", START("./app"), "digest", "native build exited with status 7"},
    {"make CC=cc CFLAGS=-O2 main.o", START("./app"), "digest", "linked no program with $CC"},
    {"make CC=cc", START("./app"), "digest", "Have it compile with $CC"},
    {MAKE, "./app", "digest", "exited with status 9"},
    {MAKE, "true", "digest", "0 times. Have it start one of these once: app"},
    {MAKE, "./app; ./app; true", "digest", "2 times"},
    {MAKE, START("./app"), "digset", "Did you mean 'digest'"},
    {MAKE, START("./app"), "twice", "noinline"},
};

TEST_EACH(a_project_that_cannot_be_projected_is_refused, G_N_ELEMENTS(REFUSED))
{
    save_tree(TREE);
    const char *const *row = REFUSED[_i];
    ASSERT_HAS(PISA(2, "project", OF_TREE(row[0], row[1]), "--function", row[2])->err->str, row[3]);
}

TEST(options_that_do_not_go_with_a_tree_are_refused)
{
    ASSERT_HAS(PISA(2, "project", "--build", "make")->err->str, "both --build and --run");
    ASSERT_HAS(PISA(2, "project", "k.c", OF_MAKE)->err->str, "takes the place of files");
    ASSERT_HAS(PISA(2, "project", OF_MAKE)->err->str, "is not a folder");
    ck_assert_int_eq(truncate(save(TREE "/huge", ""), (off_t)LIMIT_TREE_BYTES + 1), 0);
    ASSERT_HAS(PISA(2, "project", OF_MAKE)->err->str, "over the limit of 2048 MiB");
}

TEST(an_interrupt_leaves_no_process_and_no_copy)
{
    save_tree(TREE);
    g_mkdir("temporary", 0700);
    g_setenv("TMPDIR", g_canonicalize_filename("temporary", NULL), TRUE);
    g_setenv("NOTE", g_canonicalize_filename("pid", NULL), TRUE);
    /* With job control, the sleep has a process group of its own. */
    child *pisa = child_new(
        in_build("pisa"), "project", "--writable", ".",
        OF_TREE("bash -mc 'sleep 60 & echo $! > \"$NOTE\"'; kill -INT $PPID; sleep 60", "true"), NULL);
    ck_assert(child_run(pisa, NULL));
    ck_assert_int_eq(pisa->code, SIGINT);
    char *status = NULL;
    g_file_get_contents(g_strdup_printf("/proc/%s/stat", g_strchomp(g_strdup(load("pid")))), &status, NULL,
                        NULL);
    ck_assert(!status || strstr(status, ") Z "));
    ck_assert_uint_eq(directory_list("temporary", "")->len, 0);
}

/* ---- Programs that pisa compiles itself ---- */

static const char *save_program(const char *ending)
{
    save("mine.yaml", DESCRIPTION);
    return save("app.c",
                g_strdup_printf("#include <pisa/mine.h>\n#include <stdio.h>\n#include <unistd.h>\n"
                                "int main(int argc, char **argv) {\n    uint64_t x = (uint64_t)argc;\n"
                                "    for (uint64_t i = 0; i < 1000; i++) x = mix(x | 1, 2 * i + 3);\n"
                                "    __asm__ volatile(\"\" : : \"r\"(x));\n    %s\n}\n",
                                ending));
}

TEST(a_check_command_stands_for_the_output_and_silence_is_said)
{
    const char *program = save_program("printf(\"elapsed %d\\n\", getpid());");
    ASSERT_HAS(PISA(0, "project", "--time", "0.01", program, "--ignore-lines", "^elapsed")->out->str,
               "no output was left to compare");
    ck_assert_str_eq(field_text(result_at(RECORD(0, "project", program, "--check", "grep -q elapsed"), 0),
                                "check.compared"),
                     "command");
    ASSERT_HAS(
        field_text(result_at(RECORD(1, "project", program, "--check", "grep -q passed"), 0), "message"),
        "--check exited with status 1");
}

/* qsort stands for a benchmark library. It makes one callback for two items, and more for three. */
TEST_EACH(garbage_in_a_callback_steers_only_if_that_returns_before_the_last_call, 2)
{
    NEEDS_PLAIN_BUILD; /* the sanitizers' qsort makes further callbacks */
    save("mine.yaml", DESCRIPTION);
    save("app.c", "#include <pisa/mine.h>\n#include <stdlib.h>\nuint64_t kept = 1;\n"
                  "__attribute__((noinline)) void work(void) { for (uint64_t i = 0; i < 999; i++) kept = "
                  "mix(kept | 1, i); }\n"
                  "static int order(const void *a, const void *b) { work(); work(); return 0; }\n"
                  "int main(int argc, char **argv) { int items[3] = {0}; qsort(items, (size_t)argc + 1, 4, "
                  "order); }\n");
    const json_t *result =
        result_at(RECORD(0, "project", "app.c", "--function", "work", _i ? "--args=third" : "--seed=1"), 0);
    ck_assert_str_eq(field_text(result, "values"), _i ? "replayed" : "garbage");
}

TEST(code_built_outside_pisa_is_refused)
{
    const char *program = save_program("uint64_t digest(uint64_t);\nprintf(\"%lx\", digest(3));");
    save("pisa/mine.h", PISA(0, "isa", "mine.yaml", "--header")->out->str);
    save("rounds.h", "#define ROUNDS 10\n");
    RUN(0, "cc", "-O2", "-fPIC", "-I.", "-I", in_build("include"), "-c", save("digest.c", DIGEST));
    RUN(0, "ar", "rcs", "libdigest.a", "digest.o");
    ASSERT_HAS(field_text(result_at(RECORD(1, "project", program, "--", "-L.", "-ldigest"), 0), "message"),
               "libdigest.a");
}

/* ---- The cache ---- */

static unsigned compilations(const char *option)
{
    save("log", "");
    RECORD(0, "project", "k.c", "--cc", "./counting", option);
    return strings_split(load("log"), "\n")->len;
}

TEST(the_cache_spares_compiling_until_something_changes)
{
    g_setenv("XDG_CACHE_HOME", g_get_current_dir(), TRUE);
    g_chmod(save("counting",
                 "#!/bin/sh\ncase \" $* \" in *\" -S \"*) echo >> log compiled;; esac\nexec cc \"$@\"\n"),
            0700);
    save("mine.yaml", DESCRIPTION);
    save("factor.h", "#define FACTOR 3\n");
    save_kernel("pisa/mine.h", "#include \"factor.h\"\nd->out[0][0] = mix(d->in[0][0], FACTOR);", "");
    const unsigned all = compilations("--seed=1");
    ck_assert_uint_ge(all, 3);
    ck_assert_uint_eq(compilations("--seed=2"), 0);
    ck_assert_uint_eq(compilations("--no-cache"), all);
    EACH (char, entry, directory_list("pisa/builds", ""))
        ck_assert_int_eq(truncate(entry, 100), 0);
    ck_assert_uint_eq(compilations("--seed=1"), all);
    save("factor.h", "#define FACTOR 5\n");
    ck_assert_uint_eq(compilations("--seed=1"), all);
}

TEST(the_cache_drops_what_was_used_longest_ago)
{
    g_setenv("XDG_CACHE_HOME", g_get_current_dir(), TRUE);
    save("pisa/builds/new", "12345");
    g_utime(save("pisa/builds/old", "12345"), &(struct utimbuf){1, 1});
    cache_open(cache_usual_folder());
    cache_trim(9);
    ck_assert(g_file_test("pisa/builds/new", G_FILE_TEST_EXISTS) &&
              !g_file_test("pisa/builds/old", G_FILE_TEST_EXISTS));
}
