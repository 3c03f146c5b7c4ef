#include "base/support/fence/calls.h"
#include <sys/syscall.h>

/* Older headers lack these. Their numbers are the same on every architecture. */
enum { CALL_FCHMODAT2 = 452, CALL_SETXATTRAT = 463, CALL_REMOVEXATTRAT = 466, CALL_FILE_SETATTR = 469 };

#define NONE NO_ARGUMENT

const file_call FILE_CALLS[] = {
    {SYS_open, CHANGE_OPEN, NONE, 0, 1},
    {SYS_openat, CHANGE_OPEN, 0, 1, 2},
    {SYS_openat2, CHANGE_OPEN_BY_REF, 0, 1, 2},
    {SYS_creat, CHANGE_WRITE, NONE, 0, NONE},
    {SYS_truncate, CHANGE_EXISTING, NONE, 0, NONE},

    {SYS_mkdir, CHANGE_MAKE, NONE, 0, NONE, true},
    {SYS_mkdirat, CHANGE_MAKE, 0, 1, NONE, true},
    {SYS_mknod, CHANGE_MAKE, NONE, 0, NONE, true},
    {SYS_mknodat, CHANGE_MAKE, 0, 1, NONE, true},
    {SYS_symlink, CHANGE_MAKE, NONE, 1, NONE, true},
    {SYS_symlinkat, CHANGE_MAKE, 1, 2, NONE, true},
    {SYS_link, CHANGE_ATTRIBUTES, NONE, 0, NONE, true},
    {SYS_link, CHANGE_MAKE, NONE, 1, NONE, true},
    {SYS_linkat, CHANGE_ATTRIBUTES, 0, 1, NONE, true},
    {SYS_linkat, CHANGE_MAKE, 2, 3, NONE, true},

    {SYS_unlink, CHANGE_REMOVE, NONE, 0, NONE, true},
    {SYS_unlinkat, CHANGE_REMOVE, 0, 1, NONE, true},
    {SYS_rmdir, CHANGE_REMOVE, NONE, 0, NONE, true},
    {SYS_rename, CHANGE_REMOVE, NONE, 0, NONE, true},
    {SYS_rename, CHANGE_REPLACE, NONE, 1, NONE, true},
    {SYS_renameat, CHANGE_REMOVE, 0, 1, NONE, true},
    {SYS_renameat, CHANGE_REPLACE, 2, 3, NONE, true},
    {SYS_renameat2, CHANGE_REMOVE, 0, 1, NONE, true},
    {SYS_renameat2, CHANGE_REPLACE, 2, 3, NONE, true},

    {SYS_chmod, CHANGE_ATTRIBUTES, NONE, 0, NONE},
    {SYS_fchmod, CHANGE_ATTRIBUTES, 0, NONE, NONE},
    {SYS_fchmodat, CHANGE_ATTRIBUTES, 0, 1, NONE},
    {CALL_FCHMODAT2, CHANGE_ATTRIBUTES, 0, 1, 3},
    {SYS_chown, CHANGE_ATTRIBUTES, NONE, 0, NONE},
    {SYS_lchown, CHANGE_ATTRIBUTES, NONE, 0, NONE, true},
    {SYS_fchown, CHANGE_ATTRIBUTES, 0, NONE, NONE},
    {SYS_fchownat, CHANGE_ATTRIBUTES, 0, 1, 4},
    {SYS_utime, CHANGE_ATTRIBUTES, NONE, 0, NONE},
    {SYS_utimes, CHANGE_ATTRIBUTES, NONE, 0, NONE},
    {SYS_futimesat, CHANGE_ATTRIBUTES, 0, 1, NONE},
    {SYS_utimensat, CHANGE_ATTRIBUTES, 0, 1, 3},
    {SYS_setxattr, CHANGE_ATTRIBUTES, NONE, 0, NONE},
    {SYS_lsetxattr, CHANGE_ATTRIBUTES, NONE, 0, NONE, true},
    {SYS_fsetxattr, CHANGE_ATTRIBUTES, 0, NONE, NONE},
    {CALL_SETXATTRAT, CHANGE_ATTRIBUTES, 0, 1, 2},
    {SYS_removexattr, CHANGE_ATTRIBUTES, NONE, 0, NONE},
    {SYS_lremovexattr, CHANGE_ATTRIBUTES, NONE, 0, NONE, true},
    {SYS_fremovexattr, CHANGE_ATTRIBUTES, 0, NONE, NONE},
    {CALL_REMOVEXATTRAT, CHANGE_ATTRIBUTES, 0, 1, 2},
    {CALL_FILE_SETATTR, CHANGE_ATTRIBUTES, 0, 1, 4},
};

const size_t FILE_CALL_COUNT = sizeof FILE_CALLS / sizeof *FILE_CALLS;
