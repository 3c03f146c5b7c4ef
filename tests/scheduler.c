#include "tests/scheduler.h"
#include "base/support/system/files.h"
#include "base/support/system/processors.h"
#include "base/support/text.h"
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* One round of one test. */
typedef struct {
    const char *suite, *name;
    const TTest *test;
    int round;
    test_traits traits;
} test_case;

static GArray *cases;
static unsigned *skips; /* shared with the tests' processes */
static unsigned running, failed;

void register_test(const char *file, const char *name, const TTest *test, int rounds, test_traits traits)
{
    cases = cases ? cases : VALUES_NEW(test_case);
    const char *base = strrchr(file, '/') + 1;
    for (int round = 0; round < rounds; round++)
        g_array_append_val(cases, ((test_case){text_intern("%.*s", (int)strcspn(base, "."), base), name, test,
                                               round, traits}));
}

bool available(bool condition, const char *what)
{
    if (!condition) {
        printf("skipped %s: it needs %s\n", tcase_name(), what);
        __atomic_add_fetch(skips, 1, __ATOMIC_RELAXED);
    }
    return condition;
}

static bool allows(const char *variable, const char *word)
{
    return !g_getenv(variable) || text_among(word, g_getenv(variable));
}

static bool is_chosen(const test_case *c)
{
    const char *tag = c->traits & SLOW ? "slow" : "quick";
    return allows("CK_RUN_SUITE", c->suite) && allows("CK_RUN_CASE", c->name) &&
           allows("CK_INCLUDE_TAGS", tag) && !(g_getenv("CK_EXCLUDE_TAGS") && allows("CK_EXCLUDE_TAGS", tag));
}

static void enter_own_folder(void)
{
    g_autofree char *folder = g_build_filename(scratch_directory(), "test-XXXXXX", NULL);
    ck_assert(g_mkdtemp(folder) && chdir(folder) == 0);
}

/* Check runs it in a further process, and so survives its crash or its hanging. */
static bool passes(const test_case *c)
{
    TCase *group = tcase_create(c->name);
    tcase_set_timeout(group, 600);
    tcase_add_checked_fixture(group, enter_own_folder, NULL);
    tcase_add_loop_test(group, c->test, c->round, c->round + 1);
    Suite *suite = suite_create(c->suite);
    suite_add_tcase(suite, group);
    SRunner *runner = srunner_create(suite);
    GTimer *timer = g_timer_new();
    g_unsetenv("CK_INCLUDE_TAGS"); /* is_chosen has applied it */
    srunner_run(runner, c->suite, c->name, CK_SILENT);
    TestResult *end = srunner_results(runner)[0];
    if (g_strcmp0(g_getenv("CK_VERBOSITY"), "verbose") == 0)
        printf("%6.2f %s %s %d\n", g_timer_elapsed(timer, NULL), c->suite, c->name, c->round);
    if (tr_rtype(end) != CK_PASS)
        printf("%s:%d: FAILED %s %d: %s\n", tr_lfile(end), tr_lno(end), c->name, c->round, tr_msg(end));
    return srunner_ntests_failed(runner) == 0;
}

static void wait_until_at_most(unsigned count)
{
    for (int status; running > count; running--)
        failed += wait(&status) < 0 || status != 0;
}

static unsigned run_group(test_traits alone, unsigned at_once)
{
    unsigned started = 0;
    EACH_VALUE (test_case, c, cases) {
        if ((c->traits & ALONE) != alone || !is_chosen(c))
            continue;
        wait_until_at_most(at_once - 1);
        if (fork() == 0)
            _exit(!passes(c));
        running++;
        started++;
    }
    wait_until_at_most(0);
    return started;
}

bool run_tests(void)
{
    skips = mmap(NULL, sizeof *skips, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const unsigned first = run_group(ALONE, 1), ran = first + run_group(QUICK, processors_usable());
    printf("%u passed, %u failed, %u skipped\n", ran - failed - *skips, failed, *skips);
    return failed == 0 && ran > 0;
}
