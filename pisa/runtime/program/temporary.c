/* The C library's tmpfile ignores TMPDIR, so the fence would stop it. */
#include "pisa/runtime/program/between.h"
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

BETWEEN(tmpfile)
BETWEEN(tmpfile64)

FILE *IN_PLACE_OF(tmpfile)(void)
{
    const char *folder = getenv("TMPDIR");
    if (!folder)
        return real_tmpfile()();
    const int file = open(folder, O_RDWR | O_TMPFILE | O_EXCL, 0600);
    return file < 0 ? NULL : fdopen(file, "w+");
}

FILE *IN_PLACE_OF(tmpfile64)(void)
{
    return getenv("TMPDIR") ? IN_PLACE_OF(tmpfile)() : real_tmpfile64()();
}
