/* Each of mod128's headers compiles alone, for the arithmetic that it serves. */
#include "base/support/system/folder.h"
#include "tests/harness.h"

SLOW_TEST(mod128s_headers_stand_alone)
{
    unsigned compiled = 0;
    EACH (char, path, folder_files(in_tree("kernels/mod128"), NULL)) {
        if (!g_str_has_suffix(path, ".h"))
            continue;
        const char *arithmetic =
            strstr(path, "/ifma/") || strstr(path, "/overlapped_") || strstr(path, "/columns.h")
                ? "-DARITHMETIC_IFMA"
            : strstr(path, "/signed_") ? "-DARITHMETIC_SIGNED"
            : strstr(path, "/words/")  ? "-DARITHMETIC_WORDS"
                                       : "-UARITHMETIC_IFMA";
        RUN(0, "cc", "-fsyntax-only", "-Werror=implicit", "-march=icelake-server", arithmetic,
            strstr(path, "/words/") ? "-DLANES_SCALAR" : "-ULANES_SCALAR", "-I", in_build("include"),
            "-include", path, "-x", "c", "/dev/null");
        compiled++;
    }
    ck_assert_uint_ge(compiled, 25);
}
