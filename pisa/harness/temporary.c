/* The C library's tmpfile ignores TMPDIR, so the fence would stop it. The builds that the runner loads find
 * these functions first. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

FILE *tmpfile(void)
{
    const char *folder = getenv("TMPDIR");
    const int file = open(folder ? folder : P_tmpdir, O_RDWR | O_TMPFILE | O_EXCL, 0600);
    return file < 0 ? NULL : fdopen(file, "w+");
}

FILE *tmpfile64(void)
{
    return tmpfile();
}
