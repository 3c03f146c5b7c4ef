#include "base/support/system/space.h"
#include "base/support/lists.h"
#include <errno.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/statvfs.h>

static bool temporary_folder_is_full(void)
{
    struct statvfs disk;
    return statvfs(g_get_tmp_dir(), &disk) == 0 &&
           ((disk.f_blocks > 0 && disk.f_bavail == 0) || (disk.f_files > 0 && disk.f_favail == 0));
}

static bool file_size_is_limited(void)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

/* A tool removes what it had half written, so its words may be the only trace. */
int space_lacked(int signal_number, const char *said)
{
    if (file_size_is_limited() &&
        (signal_number == SIGXFSZ || strstr(said, g_strsignal(SIGXFSZ)) || strstr(said, g_strerror(EFBIG))))
        return EFBIG;
    if (strstr(said, g_strerror(EDQUOT)))
        return EDQUOT;
    return strstr(said, g_strerror(ENOSPC)) || temporary_folder_is_full() ? ENOSPC : 0;
}
