/* pisa study, and the same table from separate records. */
#include "tests/harness.h"
#include <math.h>
#include <signal.h>
#include <sys/wait.h>

static const char PROGRAM[] = "#include <stdio.h>\n#include <stdlib.h>\n"
                              "__attribute__((noinline)) unsigned long stir(unsigned long x, long n) {\n"
                              "while (n--) __asm__(STEP : \"+r\"(x) : \"r\"(n) : \"rax\");\nreturn x; }\n"
                              "int main(int c, char **v) { printf(\"%lx\\n\", stir(c, atol(v[1]))); }\n";

static void save_tree(const char *folder, const char *step)
{
    save(text_intern("%s/app.c", folder), text_intern("#define STEP \"%s; bswap %%0\"\n%s", step, PROGRAM));
}

#define TREE(name, folder)                                                                                   \
    "  - {name: " name ", source: " folder                                                                   \
    ", build: '$CC -O2 app.c -o app && echo >>$BUILDS', run: ./app 30000, function: stir}\n"

static const char CLEARS[] = "not %0; and %1, %0",
                  TURNS[] = "mov %0, %%rax; shl $7, %%rax; shr $57, %0; or %%rax, %0";

/* The study is in a folder of its own, to which its paths are relative. Each build adds a line to `builds`.
 */
static const char *save_study(const char *rest)
{
    save("s/fused.yaml", load(in_tree("tests/cases/fused.yaml")));
    save_tree("s/one", CLEARS);
    save_tree("s/two", TURNS);
    g_setenv("BUILDS", g_canonicalize_filename(save("builds", ""), NULL), TRUE);
    return save("s/study.yaml", text_intern("isa: [fused.yaml]\n%s", rest));
}

#define STUDY(status, path, ...) RECORD(status, "study", path, "--writable", "builds", __VA_ARGS__)

static const json_t *cell_of(const json_t *record, const char *workload, const char *features)
{
    EACH_JSON (result, field(record, "results"))
        if (field_is(result, "workload", workload) &&
            g_str_equal(field_joined(result, "features", ","), features))
            return result;
    ck_abort_msg("%s has no cell for %s", workload, features);
}

SLOW_TEST(a_study_has_a_cell_for_each_workload_and_set)
{
    const json_t *record =
        STUDY(0,
              save_study(
                  "features: [clearq, turnq, [turnq, clearq]]\nsweep: {instruction: turnq, latency: [1, 9]}\n"
                  "workloads:\n" TREE("'=<b>\"a\"'", "one") TREE("b", "two")),
              "-o", "out");
    ck_assert_str_eq(load("builds"), "\n\n");
    ck_assert_double_eq(field_number(cell_of(record, "b", "clearq"), "speedup.estimate.value"), 1);
    const double turned = field_number(cell_of(record, "b", "turnq"), "speedup.estimate.value");
    const json_t *mean = json_array_get(field(record, "summary.geomean"), 1),
                 *sweeps = field(record, "summary.sweeps");
    ck_assert_double_eq(field_number(cell_of(record, "b", "turnq"), "sites.turnq"), 1);
    ck_assert_double_eq_tol(field_number(mean, "estimate"), sqrt(turned), 1e-6);
    ck_assert_double_eq_tol(field_number(mean, "band.low"),
                            sqrt(field_number(cell_of(record, "b", "turnq"), "speedup.band.low")), 1e-6);
    ck_assert_uint_eq(json_array_size(field(record, "summary.gains")), 4);
    ck_assert_double_gt(field_number(json_array_get(sweeps, 0), "estimate"),
                        1.2 * field_number(json_array_get(sweeps, 1), "estimate"));
    ck_assert(!g_file_test("out/unfinished", G_FILE_TEST_EXISTS));

    ASSERT_HAS(load("out/report.html"), "=&lt;b&gt;");
    ASSERT_LACKS(load("out/report.html"), "<b>");
    ASSERT_LACKS(load("out/charts/1-speedup-by-set-of-features.svg"), "<b>");
    ASSERT_HAS(PISA(0, "report", "out", "--format", "csv")->out->str, "\n\"'=<b>\"\"a\"\"\",study");
    ASSERT_LACKS(PISA(0, "report", "out", "--format", "markdown")->out->str, "<b>");
}

SLOW_TEST(a_workload_that_fails_is_left_out_of_the_mean)
{
    save("s/bad/app.c", "nonsense");
    const json_t *record = STUDY(
        2, save_study("features: [turnq]\nworkloads:\n" TREE("bad", "bad") TREE("b", "two")), "-o", "out");
    const json_t *mean = json_array_get(field(record, "summary.geomean"), 0);
    ck_assert_str_eq(field_joined(mean, "left_out", ","), "bad");
    ck_assert_double_eq_tol(field_number(mean, "estimate"),
                            field_number(cell_of(record, "b", "turnq"), "speedup.estimate.value"), 1e-6);
    const char *report = PISA(0, "report", "out")->out->str;
    ASSERT_HAS(report, "The mean leaves out: bad.");
    ASSERT_HAS(report, "bad failed: ");
}

SLOW_TEST_EACH(a_study_goes_on_where_it_stopped_unless_its_files_changed, 2)
{
    const char *path = save_study("features: [turnq]\nworkloads:\n" TREE(
        "a", "two") "  - {name: b, source: one, build: 'test -n \"$GO_ON\" || sleep 100; $CC -O2 app.c -o "
                    "app', run: ./app 30000}\n");
    GPid pid;
    const char *argv[] = {in_build("pisa"), "study", path, "--writable", "builds",
                          "--time",         "0.01",  "-o", "out",        NULL};
    ck_assert(g_spawn_async(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL,
                            NULL, NULL, &pid, NULL));
    while (directory_list("out/unfinished", ".json")->len == 0)
        g_usleep(50000);
    int status;
    ck_assert(kill(pid, SIGINT) == 0 && waitpid(pid, &status, 0) == pid && WIFSIGNALED(status));
    if (_i)
        save_tree("s/two", CLEARS);
    g_setenv("GO_ON", "yes", TRUE);
    STUDY(0, path, "--workload", "b", "-o", "out");
    ck_assert_uint_eq(directory_list("out/unfinished", ".json")->len, 1);
    const json_t *record = STUDY(0, path, "-o", "out");
    ck_assert_str_eq(load("builds"), _i ? "\n\n" : "\n");
    ck_assert_int_eq(field_integer(cell_of(record, "a", "turnq"), "sites.turnq"), !_i);
}

SLOW_TEST_EACH(a_patch_changes_only_the_copy, 2)
{
    static const char *const WORKLOADS[] = {"source: one, build: $CC -O2 app.c -o app, run: ./app 30000",
                                            "file: one/app.c, args: '30000'"};
    const char *path = save_study(
        text_intern("features: [turnq]\nworkloads:\n  - {name: a, patch: turn.patch, %s}\n", WORKLOADS[_i]));
    const char *before = load("s/one/app.c");
    save("s/turn.patch",
         RUN(1, "diff", "-u", "--label", "a/app.c", "--label", "b/app.c", "s/one/app.c", "s/two/app.c")
             ->out->str);
    ck_assert_double_eq(field_number(cell_of(STUDY(0, path, "--seed", "1"), "a", "turnq"), "sites.turnq"), 1);
    ck_assert_str_eq(load("s/one/app.c"), before);
    save_tree("s/one", "nop");
    ASSERT_HAS(field_text(json_array_get(field(STUDY(2, path, "--seed", "1"), "workloads"), 0), "failure"),
               "turn.patch: it does not apply");
}

static const char *const MISTAKES[][2] = {
    {"workload: []\n", "study.yaml:2: unknown key 'workload'. Did you mean 'workloads'"},
    {"features: [turnq]\n", "study.yaml:1: 'workloads' is missing"},
    {"features: [[turnq, rot]]\nworkloads:\n" TREE("a", "one"),
     "study.yaml:2: no description has the feature 'rot'"},
    {"workloads:\n" TREE("a", "one") TREE("a", "two"), "study.yaml:4: a second workload is named 'a'"},
    {"workloads:\n" TREE("a", "one") TREE("b", "three"), "study.yaml:4: there is no 'three'"},
    {"workloads:\n" TREE("a", "one") "  - {name: b, biuld: make}\n",
     "study.yaml:4: unknown key 'biuld'. Did you mean 'build'"},
    {"workloads:\n" TREE("a", "one") "  - {name: b, build: make}\n",
     "study.yaml:4: a project with its own build needs both"},
    {"workloads:\n" TREE("a", "one") "  - {name: b}\n", "study.yaml:4: the workload has no program"},
    {"workloads:\n" TREE("a", "one") "  - {name: b, file: one/app.c, values: true}\n",
     "study.yaml:4: --values: there is no 'true'. Choose from"},
    {"workloads:\n" TREE("a", "one") "sweep: {instruction: turn, latency: 2}\n",
     "study.yaml:4: the study's features have no 'turn'"},
    {"workloads:\n" TREE("a", "one") "sweep: {instruction: turnq}\n",
     "study.yaml:4: the sweep varies nothing"},
};

TEST_EACH(a_mistake_is_found_before_anything_is_built, G_N_ELEMENTS(MISTAKES))
{
    ASSERT_HAS(PISA(2, "study", save_study(MISTAKES[_i][0]), "--writable", "builds")->err->str,
               MISTAKES[_i][1]);
    ck_assert_str_eq(load("builds"), "");
}

TEST(records_of_different_programs_make_the_same_table)
{
    static const char RECORD_OF[] = "{\"schema\": 1, \"command\": \"project\", \"headline\": \"estimate\", "
                                    "\"results\": [{\"kernel\": \"main\", "
                                    "\"file\": \"%s\", \"status\": \"ok\", \"features\": [\"rot\"], "
                                    "\"speedup\": {\"estimate\": {\"value\": %d}, \"proxy\": {\"value\": 1}, "
                                    "\"cautious\": {\"value\": 1}, \"band\": {\"low\": 1, \"high\": 9}}}]}";
    const char *report = PISA(0, "report", save("a.json", text_intern(RECORD_OF, "x", 2)),
                              save("b.json", text_intern(RECORD_OF, "y", 8)), "-o", "both")
                             ->out->str;
    ASSERT_HAS(report, "geometric mean   4.00 (1.00–9.00)");
    ck_assert_str_eq(PISA(0, "report", "both")->out->str, report);
}

SLOW_TEST(the_bundled_study_runs)
{
    NEEDS_CPU("avx512dq");
    const json_t *record =
        RECORD(0, "study", in_build("share/pisa/examples/mqx-study.yaml"), "--workload", "multiply");
    ck_assert_double_gt(field_number(json_array_get(field(record, "summary.geomean"), 2), "estimate"), 1.2);
}
