/* An installed prefix, moved, and the Debian package. */
#include "tests/harness.h"
#include <sys/stat.h>

static void make(const char *target, const char *setting)
{
    RUN(0, "make", "-s", "-C", in_tree("."),
        g_strconcat("BUILD=", in_build(".") + strlen(in_tree(".")) - 1, NULL), target, setting);
}

static void starter_runs(const char *pisa)
{
    RUN(0, pisa, "init", "starter");
    const json_t *result =
        result_at(record_of(RUN(0, pisa, "project", "--json", "--time", "0.01", "starter/kernel.c")), 0);
    ck_assert_int_eq(field_integer(result, "sites.vpscaleub"), 1);
    ASSERT_HAS(RUN(2, pisa, "init", "starter")->err->str, "exists already");
}

SLOW_TEST_ALONE(a_moved_prefix_works_and_uninstalls)
{
    make("install", g_strconcat("PREFIX=", g_get_current_dir(), "/first", NULL));
    ck_assert_int_eq(rename("first", "moved"), 0);
    starter_runs("moved/bin/pisa");
    ASSERT_HAS(RUN(0, "moved/bin/pisa", "doctor", "--time", "0.01")->out->str, "against itself");

    g_setenv("PKG_CONFIG_PATH", g_canonicalize_filename("moved/lib/pkgconfig", NULL), TRUE);
    child *compiler = child_new("cc", in_tree("examples/poly_mul.c"), "-o", "example", NULL);
    child_add_all(
        compiler,
        strings_split(RUN(0, "pkg-config", "--cflags", "--libs", "mod128", "pisa")->out->str, " \n"));
    ck_assert(child_run(compiler, NULL) && child_succeeded(compiler));
    ASSERT_HAS(RUN(0, "./example")->out->str, "2 + 21x + 8x^1023");
    if (available(g_find_program_in_path("qemu-x86_64"), "qemu-x86_64, for a CPU without AVX2")) {
        ASSERT_HAS(RUN(0, "qemu-x86_64", "-cpu", "core2duo", "./example")->out->str,
                   "2 + 21x + 8x^1023, on scalar");
        g_setenv("MOD128_BACKEND", "avx2", TRUE);
        ASSERT_HAS(RUN(1, "qemu-x86_64", "-cpu", "core2duo", "./example")->err->str, "cannot run");
    }

    make("uninstall", g_strconcat("PREFIX=", g_get_current_dir(), "/moved", NULL));
    ck_assert_str_eq(RUN(0, "find", "moved", "-not", "-type", "d")->out->str, "");
}

SLOW_TEST_ALONE(the_package_names_its_libraries_and_works)
{
    NEEDS_PROGRAM("dpkg-shlibdeps");
    const mode_t usual = umask(077);
    g_setenv("GIT_CONFIG", "/dev/null", TRUE); /* it names no one */
    make("deb", "PREFIX=/usr");
    umask(usual);
    const char *package = directory_list(in_build("."), ".deb")->pdata[0];
    ASSERT_HAS(RUN(0, "dpkg-deb", "--field", package, "Depends")->out->str, "libjansson");
    ASSERT_HAS(RUN(0, "dpkg-deb", "--field", package, "Maintainer")->out->str, "@");
    ASSERT_HAS(RUN(0, "dpkg-deb", "--info", package, "shlibs")->out->str, "libmod128 1 pisa");
    ASSERT_LACKS(RUN(0, "dpkg-deb", "--contents", package)->out->str, "------ ");
    RUN(0, "dpkg-deb", "--extract", package, "root");
    starter_runs("root/usr/bin/pisa");
}
