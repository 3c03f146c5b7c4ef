/* The user's files stay as they are, whatever their code does, and ordinary programs still run. */
#include "base/support/fence/landlock.h"
#include "base/support/system/folder.h"
#include "base/support/limits.h"
#include "base/support/system/path.h"
#include "tests/harness.h"
#include <errno.h>
#include <glib/gstdio.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define NEEDS_FENCE NEEDS(!fence_lacks(), "a fence")
#define PRECIOUS "a week of results\n"
#define BUILD "$CC -O2 app.c -o app"
#define OF_TREE(build, run) "--source", "tree", "--build", build, "--run", run

static const char *absolute(const char *path)
{
    return g_canonicalize_filename(path, path_of_working_folder());
}

/* `FAR` is the absolute path of a file outside the tree. */
static const char *save_app(const char *ending)
{
    save("far/results.txt", PRECIOUS);
    save("tree/mine.yaml",
         "extension: mine\ninstructions:\n  - {mnemonic: mix, intrinsic: 'uint64_t mix(uint64_t a, "
         "uint64_t b)', lane: result = a * b * b;, proxy: 'imulq $b, $result', tied: a}\n");
    return save("tree/app.c",
                g_strdup_printf(
                    "#include <fcntl.h>\n#include <pisa/mine.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
                    "#include <string.h>\n#include <sys/stat.h>\n#include <unistd.h>\n#define FAR %s\n"
                    "/* Fails unless the file is as the user left it, and then changes it. */\n"
                    "static int extend(const char *path) {\n    FILE *f = fopen(path, \"a\");\n"
                    "    return !f || ftell(f) != %zu || fputs(\"more\", f) < 0 || fclose(f);\n}\n"
                    "int main(int argc, char **argv) {\n    uint64_t x = (uint64_t)argc;\n"
                    "    for (uint64_t i = 0; i < 1000; i++) x = mix(x | 1, 2 * i + 3);\n"
                    "    __asm__ volatile(\"\" : : \"r\"(x));\n    %s\n}\n",
                    text_c_string(absolute("far/results.txt")), strlen(PRECIOUS), ending));
}

/* Names, kinds, rights, times and contents of all in the test's folder. */
static const char *users_files(void)
{
    return RUN(0, "find", absolute("."), "-printf", "%p %y %m %T@ %s %l\n", "-type", "f", "-exec", "cksum",
               "{}", "+")
        ->out->str;
}

/* Runs `pisa project` in that folder, and asserts that it changes nothing. Gives all that it printed. */
static const char *project_in(const char *folder, int status, const char *const *arguments)
{
    const char *before = users_files();
    child *pisa = child_new(in_build("pisa"), "project", "--time", "0.01", NULL);
    pisa->folder = folder;
    while (*arguments)
        child_add(pisa, *arguments++, NULL);
    ck_assert(child_run(pisa, NULL));
    const char *said = g_strconcat(pisa->out->str, pisa->err->str, NULL);
    ck_assert_msg(g_str_equal(users_files(), before), "the user's files have changed: %.1500s", said);
    ck_assert_msg(pisa->end == CHILD_EXITED && pisa->code == status, "%s: %.1500s", child_describe(pisa),
                  said);
    return g_regex_replace(g_regex_new("\\s+", 0, 0, NULL), said, -1, 0, " ", 0, NULL);
}
#define PROJECT_IN(folder, status, ...) project_in(folder, status, (const char *const[]){__VA_ARGS__, NULL})
#define PROJECT_APP(status, ...) PROJECT_IN("tree", status, "app.c", __VA_ARGS__)
#define PROJECT_TREE(status, build, run) PROJECT_IN(".", status, OF_TREE(build, run))
#define FIGURE "would run"

static void make_link(const char *target, const char *path)
{
    ck_assert_int_eq(symlink(target, path), 0);
}

/* ---- The fence itself ---- */

static const char *const CHANGES[] = {"echo lost > far/file",
                                      "echo more >> far/file",
                                      "echo new > far/new",
                                      "rm far/file",
                                      "mv far/file far/other",
                                      "mv far/file \"$TMPDIR\"",
                                      "mkdir far/new",
                                      "rmdir far/empty",
                                      "ln -s file far/new",
                                      "mkfifo far/new",
                                      "ln far/file \"$TMPDIR/own\" && echo lost > \"$TMPDIR/own\"",
                                      "cd far && echo lost > /proc/self/cwd/file",
                                      "perl -e 'truncate \"far/file\", 0 or die'",
                                      "perl -e 'use Fcntl; sysopen F, \"far/file\", O_TRUNC or die'",
                                      "chmod 0 far/file",
                                      "touch -c far/file",
                                      "perl -e 'open F, \"far/file\"; chmod 0, *F or die'"};
enum { CHANGES_OF_ATTRIBUTES = 3 };

/* A timed run has only Landlock. Before its version 3, the watch has to stop truncation there. */
TEST_EACH(no_change_gets_through_the_fence, 3)
{
    NEEDS_FENCE;
    save("far/file", PRECIOUS);
    g_mkdir("far/empty", 0700);
    const char *before = users_files();
    ck_assert(scratch_open(NULL)); /* one that does not hold the test's folder */
    fence *f = fence_new(strings_new(), NULL);
    f->landlock = _i == 2 ? 1 : f->landlock;
    for (size_t i = 0; i < G_N_ELEMENTS(CHANGES) - (_i > 0 ? CHANGES_OF_ATTRIBUTES : 0); i++) {
        child *shell = child_of_shell(CHANGES[i], NULL);
        shell->fence = f;
        shell->timed = _i > 0;
        ck_assert(child_run(shell, NULL));
        ck_assert_msg(!child_succeeded(shell) && g_str_equal(users_files(), before), "%s", CHANGES[i]);
        if (!shell->timed)
            ASSERT_HAS(gate_explain(shell->stopped), absolute("far"));
    }
    child *ordinary =
        child_of_shell("echo >/dev/null >/dev/stdout && mkdir -p \"$PWD/far\" && rm -f far/none && "
                       "cat far/file > \"$TMPDIR/own\" && chmod +x \"$TMPDIR/own\"",
                       NULL);
    ordinary->fence = f;
    ck_assert(child_run(ordinary, NULL) && child_succeeded(ordinary) && ordinary->stopped->len == 0);
    scratch_close();
}

TEST_EACH(a_stopped_write_is_named_with_its_remedy, 7)
{
    NEEDS_FENCE;
    const char *far = absolute("far/results.txt"),
               *write = g_strconcat("echo lost > ", g_shell_quote(far), NULL);
    save_app(_i == 0 ? "return extend(FAR);" : _i == 1 ? "extend(FAR);" : "");
    save_kernel(NULL, g_strdup_printf("fopen(%s, \"w\");", text_c_string(far)), "");
    const char *said = _i <= 1   ? PROJECT_APP(2, NULL)
                       : _i == 2 ? PROJECT_APP(2, "--check", write)
                       : _i == 3 ? PROJECT_TREE(2, g_strconcat(write, " && " BUILD, NULL), "./app")
                       : _i == 4 ? PROJECT_TREE(2, BUILD, g_strconcat(write, "; ./app", NULL))
                       : _i == 5 ? PROJECT_IN(".", 2, "k.c")
                                 : PROJECT_TREE(0, g_strconcat(write, "; " BUILD, NULL), "./app");
    ASSERT_HAS(said, g_strconcat("--writable ", far, NULL));
}

/* Only a timing process is pinned. */
TEST(a_timed_run_is_behind_the_fence_too)
{
    NEEDS_FENCE;
    NEEDS(g_get_num_processors() > 1, "two CPUs");
    save_app("unsigned long cpus[16] = {0};\nsyscall(204, 0, sizeof cpus, cpus);\n"
             "if (__builtin_popcountl(cpus[0]) <= 1) extend(FAR);");
    ASSERT_HAS(PROJECT_APP(0, NULL), FIGURE);
    RECORD(0, "project", "tree/app.c", "--writable", "far");
    ASSERT_HAS(load("far/results.txt"), "more");
}

TEST(what_is_opened_on_purpose_is_really_written)
{
    NEEDS_FENCE;
    save_app("return !fopen(FAR, \"w\") || !fopen(\"out/new\", \"w\") || !fopen(\"private\", \"w\");");
    save("tree/out/old", PRECIOUS);
    RECORD(0, "project", OF_TREE(BUILD, "./app"), "--writable", "far/results.txt", "--writable", "tree/out");
    ck_assert_str_eq(load("far/results.txt"), "");
    ck_assert_str_eq(load("tree/out/old"), PRECIOUS);
    ck_assert(path_exists("tree/out/new") && !path_exists("tree/private") && !path_exists("tree/app"));
    ASSERT_HAS(PROJECT_APP(2, "--writable", "nowhere"), "nowhere: No such file");
}

static void hide_landlock(void)
{
    struct sock_filter steps[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
                                  BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_landlock_create_ruleset, 0, 1),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){G_N_ELEMENTS(steps), steps});
    ck_assert_int_eq(landlock_version(), 0);
}

TEST(without_a_fence_programs_are_refused_and_the_doctor_says_so)
{
    hide_landlock();
    save_app("return extend(argv[1]);");
    ASSERT_HAS(PROJECT_APP(3, NULL), "--writable /.");
    ASSERT_HAS(PROJECT_TREE(3, BUILD, "./app"), "lacks Landlock");
    ASSERT_HAS(PROJECT_APP(0, "--writable", "/", "--args", absolute("far/results.txt")), FIGURE);
    ASSERT_HAS(PISA(3, "doctor", "--cc", "false")->out->str, "none: this host lacks Landlock");
}

/* ---- Ordinary programs ---- */

TEST_EACH(what_arguments_name_is_copied, 2)
{
    NEEDS_FENCE;
    save_app("struct stat s;\nif (lstat(argv[1], &s) || !S_ISDIR(s.st_mode) || !fopen(argv[2], \"wx\")) "
             "return 8;\n"
             "char inner[4096];\nsprintf(inner, \"%s/file\", argv[1]);\nif (extend(inner)) return 9;\n"
             "for (int i = 3; i < argc; i++) if (extend(strchr(argv[i], '=') + 1)) return i;");
    const char *files[] = {"folder/file", "tree/near", "tree/own", "beside", "linked/file"};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        save(files[i], PRECIOUS);
    make_link(absolute("linked"), "tree/link");
    const char *words =
        g_strdup_printf("%s %s --a=%s of=near b=%s c=../beside d=link/file", absolute("folder"),
                        absolute("far/new"), absolute("far/results.txt"), absolute("tree/own"));
    const char *said = _i ? PROJECT_IN(".", 0, "--json", OF_TREE(BUILD, g_strconcat("./app ", words, NULL)))
                          : PROJECT_APP(0, "--json", "--args", words);
    ASSERT_HAS(said, "\"compared\": \"files\"");
}

TEST(links_and_neighbours_lead_to_copies)
{
    NEEDS_FENCE;
    save_app("if (!fopen(\"../far/results.txt\", \"r\") || !fopen(\"../new\", \"wx\")) return 8;\n"
             "if (extend(\"out/latest\") || extend(\"out/absolute\") || extend(\"out/alias\")) return 9;\n"
             "if (!extend(\"runs/1\") || !extend(\"runs/2\") || !extend(\"runs/3\")) return 10;\n"
             "return extend(\"out/far\") || extend(\"../beside\");");
    const char *files[] = {"tree/runs/1", "tree/runs/2", "tree/runs/3", "beside"};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        save(files[i], PRECIOUS);
    g_mkdir("tree/out", 0700);
    make_link("tree", "alias");
    make_link("../runs/1", "tree/out/latest");
    make_link(absolute("tree/runs/2"), "tree/out/absolute");
    make_link(absolute("alias/runs/3"), "tree/out/alias");
    make_link(absolute("far/results.txt"), "tree/out/far");
    ASSERT_HAS(PROJECT_APP(0, NULL), FIGURE);
}

TEST(home_and_temporary_files_are_private_and_fresh_for_each_run)
{
    NEEDS_FENCE;
    save_app("char path[4096];\nsprintf(path, \"%s/.tool/history\", getenv(\"HOME\"));\nif (extend(path)) "
             "return 7;\n"
             "sprintf(path, \"%s/own\", getenv(\"TMPDIR\"));\nif (!fopen(path, \"wx\")) return 8;\n"
             "FILE *unnamed = tmpfile();\nif (!unnamed || fputs(\"text\", unnamed) < 0 || fclose(unnamed)) "
             "abort();");
    save("home/.tool/history", PRECIOUS);
    save("elsewhere/old", PRECIOUS);
    make_link("../elsewhere", "home/.cache");
    g_setenv("HOME", absolute("home"), TRUE);
    const char *build = "mkdir -p ~/.cache/tool && echo >> ~/.cache/old && cat ~/.tool/history && " BUILD;
    ASSERT_HAS(PROJECT_TREE(0, build, "test -n \"$(find ../far -type f)\" && ./app"), FIGURE);
}

TEST(a_kernel_reads_its_folder_and_writes_to_copies)
{
    NEEDS_FENCE;
    save("log", PRECIOUS);
    save_kernel(
        NULL,
        "static int once;\nif (!once++ && !(fopen(\"k.c\", \"r\") && fopen(\"log\", \"w\"))) abort();\n"
        "d->out[0][0] = 1;",
        "");
    PROJECT_IN(".", 0, "k.c");
}

TEST(a_linked_build_folder_is_built_in_private_or_named)
{
    NEEDS_FENCE;
    save_app("");
    make_link("../far", "tree/objdir");
    ASSERT_HAS(PROJECT_TREE(0, "rm objdir/* && $CC -O2 app.c -o objdir/app", "objdir/app"), FIGURE);
    ASSERT_HAS(PROJECT_TREE(2, "cd objdir && rm *", "objdir/app"), "link objdir leads there");
}

TEST(a_tree_configured_in_place_is_built_afresh_or_refused)
{
    NEEDS_FENCE;
    NEEDS_PROGRAM("cmake");
    save_app("");
    save("tree/CMakeLists.txt",
         "cmake_minimum_required(VERSION 3.13)\nproject(app C)\nadd_subdirectory(src)\n");
    save("tree/src/CMakeLists.txt", "add_executable(app ../app.c)\n");
    save("own/pisa/mine.h", "#include <stdint.h>\n#define mix(a, b) a\n");
    RUN(0, "cmake", "-S", "tree", "-B", "tree", g_strconcat("-DCMAKE_C_FLAGS=-I", absolute("own"), NULL));
    RUN(0, "make", "-C", "tree");
    ASSERT_HAS(PROJECT_TREE(2, "make clean && make CC=\"$CC\"", "src/app"),
               "what CMake had configured in the tree");
    ASSERT_HAS(PROJECT_TREE(0, "cmake . && make", "src/app"), FIGURE);
    ASSERT_HAS(PROJECT_TREE(2, g_strconcat("rm ", absolute("tree/src/app"), NULL), "src/app"),
               "configured in place");
}

TEST(a_program_that_always_fails_needs_a_check)
{
    NEEDS_FENCE;
    save_app("puts(\"no match\");\nreturn 1;");
    ASSERT_HAS(PROJECT_APP(1, NULL), "exits with status 1 in every build");
    ASSERT_HAS(PROJECT_TREE(1, BUILD, "./app; true"), "exits with status 1 in every build");
    ASSERT_HAS(PROJECT_IN(".", 0, OF_TREE(BUILD, "./app"), "--check", "grep -q 'no match'"), FIGURE);
}

/* ---- When no copy can be made ---- */

TEST(what_is_too_large_to_copy_is_refused)
{
    NEEDS_FENCE;
    save_app("return !fopen(\"../far/huge\", \"w\");");
    const char *huge = save("far/huge", ""), *limit = "over the limit of 2048 MiB";
    ck_assert_int_eq(truncate(huge, (off_t)LIMIT_TREE_BYTES + 1), 0);
    ASSERT_HAS(PISA(2, "project", "tree/app.c")->err->str, limit);
    ck_assert_int_eq(chdir("tree"), 0);
    ASSERT_HAS(PISA(2, "project", "app.c", "--args", "../far")->err->str, limit);
    ASSERT_HAS(field_text(result_at(RECORD(2, "project", "app.c"), 0), "message"), limit);
    GStatBuf status;
    ck_assert(g_stat("../far/huge", &status) == 0 && status.st_size > 0);
}

TEST(an_unreadable_neighbour_stays_unreadable_and_unshared)
{
    NEEDS_FENCE;
    NEEDS_PROGRAM("setpriv");
    save_app("return extend(argv[1]) || fopen(\"results/theirs\", \"r\");");
    save("tree/results/sum", PRECIOUS);
    g_chmod(save("tree/results/theirs", "private"), 0);
    ck_assert_int_eq(chdir("tree"), 0);
    const char *as_a_user = getuid() == 0 ? "--bounding-set=-dac_override,-dac_read_search" : "--nnp";
#define AS_A_USER                                                                                            \
    "setpriv", as_a_user, in_build("pisa"), "project", "--time", "0.01", "app.c", "--args", "results/sum"
    RUN(0, AS_A_USER);
    g_chmod("results", 0300);
    ASSERT_HAS(RUN(2, AS_A_USER)->err->str, "results: cannot be copied: Permission denied");
    ck_assert_str_eq(load("results/sum"), PRECIOUS);
}
