/* A full disk, a limit on file size or a signal: the cause is named, and nothing is left or lost. */
#include "base/support/system/folder.h"
#include "tests/harness.h"
#include <glib/gstdio.h>
#include <signal.h>
#include <unistd.h>

#define RECORDS(name) in_tree("tests/records/db0b084/" name ".json")

static const char *contents_of(const char *folder)
{
    GString *all = g_string_new(NULL);
    EACH (char, path, folder_files(folder, NULL))
        g_string_append_printf(all, "%s\n%s", path, load(path));
    return all->str;
}

/* Runs a script in which $0 is pisa, with TMPDIR at `small`. That is a disk of this size, if one is given. */
static child *run_script(const char *disk, const char *script)
{
    g_mkdir("small", 0700);
    const char *mount = disk ? g_strdup_printf("mount -t tmpfs -o size=%s none small && ", disk) : "";
    const char *text = g_strconcat(mount, "export TMPDIR=$PWD/small && { ", script, "; }", NULL);
    child *shell = disk ? child_new("unshare", "-rm", "sh", "-c", text, in_build("pisa"), NULL)
                        : child_new("sh", "-c", text, in_build("pisa"), NULL);
    shell->remote = true; /* so that its lack of room is no error here */
    ck_assert(child_run(shell, NULL));
    return shell;
}

#define THEN_LIST "; echo status $?, left: $(ls -A small)."

TEST(a_file_size_limit_is_named_and_earlier_results_stay_whole)
{
    PISA(0, "report", RECORDS("isa"), "-o", "out");
    const char *before = contents_of("out");
    save_kernel(NULL, "d->out[0][0] = 1;", "");
    save("large.json", load(RECORDS("project")));
    const child *ran = run_script(NULL, "ulimit -f 8; $0 project k.c -o out" THEN_LIST);
    ck_assert_str_eq(ran->out->str, "status 3, left: .\n");
    ASSERT_HAS(ran->err->str, "ulimit -f");
    ran = run_script(NULL, "ulimit -f 8; $0 report large.json -o out >/dev/null" THEN_LIST);
    ck_assert_str_eq(ran->out->str, "status 2, left: .\n");
    ASSERT_HAS(ran->err->str, "ulimit -f");
    ck_assert_str_eq(contents_of("out"), before);
}

/* The disk fills as pisa writes its headers, as it copies, in the build, and in the program. */
static const char *const FILLINGS[][2] = {
    {"16k", "$0 project app.c"},
    {"6m", "head -c 8000000 /dev/zero > data; $0 project app.c"},
    {"6m", "$0 project --build 'head -c 8000000 /dev/zero > data' --run true"},
    {"6m", "$0 project app.c --args fill"},
};

TEST_EACH(a_full_temporary_disk_is_named, G_N_ELEMENTS(FILLINGS))
{
    NEEDS(!fence_lacks(), "a fence");
    NEEDS(child_succeeded(run_script("1m", "true")), "a mount namespace");
    save("app.c",
         "#include <stdio.h>\nint main(int argc, char **argv) {\n    FILE *f = fopen(\"out\", \"w\");\n"
         "    for (int i = 0; i < 8000000; i++) putc(0, f);\n}\n");
    const child *ran = run_script(FILLINGS[_i][0], g_strconcat(FILLINGS[_i][1], THEN_LIST, NULL));
    ck_assert_str_eq(ran->out->str, "status 3, left: .\n");
    ASSERT_HAS(ran->err->str, "No space left on device. Free some space, or point TMPDIR elsewhere.");
}

TEST(a_full_output_disk_keeps_the_earlier_results)
{
    NEEDS(child_succeeded(run_script("1m", "true")), "a mount namespace");
    save("small.json", load(RECORDS("refused")));
    save("large.json", load(RECORDS("explore")));
    const child *ran =
        run_script("1m", "$0 report small.json -o small/out >/dev/null && cp -r small/out before && "
                         "head -c 2000000 /dev/zero > small/filler 2>/dev/null; "
                         "$0 report large.json -o small/out >/dev/null; echo $?; diff -rq before small/out");
    ck_assert_str_eq(ran->out->str, "2\n");
    ASSERT_HAS(ran->err->str, "No space left on device");
}

static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGXCPU};

TEST_EACH(a_signal_is_named_and_leaves_not_even_a_locked_folder, G_N_ELEMENTS(SIGNALS))
{
    NEEDS(!fence_lacks(), "a fence");
    signal(SIGHUP, SIG_DFL);
    const char *as_a_user = getuid() == 0 ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
    const child *ran = run_script(NULL, g_strdup_printf("%s $0 project --run true --build 'mkdir -p a/b && "
                                                        "chmod 0 a; kill -%d $PPID; sleep 60'" THEN_LIST,
                                                        as_a_user, SIGNALS[_i]));
    ck_assert_str_eq(ran->out->str, g_strdup_printf("status %d, left: .\n", 128 + SIGNALS[_i]));
    ASSERT_HAS(ran->err->str,
               g_strdup_printf("pisa: stopped by signal %d (%s).", SIGNALS[_i], g_strsignal(SIGNALS[_i])));
}
