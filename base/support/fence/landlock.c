#include "base/support/fence/landlock.h"
#include <fcntl.h>
#include <linux/landlock.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Older headers lack these two. */
enum { RIGHT_TO_MOVE = 1 << 13, RIGHT_TO_TRUNCATE = 1 << 14 };

static const __u64 RIGHTS_OF_A_FILE = LANDLOCK_ACCESS_FS_WRITE_FILE | RIGHT_TO_TRUNCATE;

int landlock_version(void)
{
    const long version = syscall(SYS_landlock_create_ruleset, NULL, 0, LANDLOCK_CREATE_RULESET_VERSION);
    return version < 0 ? 0 : (int)version;
}

static __u64 rights_to_write(int version)
{
    return LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_REMOVE_DIR | LANDLOCK_ACCESS_FS_REMOVE_FILE |
           LANDLOCK_ACCESS_FS_MAKE_CHAR | LANDLOCK_ACCESS_FS_MAKE_DIR | LANDLOCK_ACCESS_FS_MAKE_REG |
           LANDLOCK_ACCESS_FS_MAKE_SOCK | LANDLOCK_ACCESS_FS_MAKE_FIFO | LANDLOCK_ACCESS_FS_MAKE_BLOCK |
           LANDLOCK_ACCESS_FS_MAKE_SYM | (version >= LANDLOCK_MOVES ? RIGHT_TO_MOVE : 0) |
           (version >= LANDLOCK_TRUNCATES ? RIGHT_TO_TRUNCATE : 0);
}

static void allow(long rules, const char *path, __u64 rights)
{
    const struct landlock_path_beneath_attr rule = {
        g_file_test(path, G_FILE_TEST_IS_DIR) ? rights : rights & RIGHTS_OF_A_FILE,
        open(path, O_PATH | O_CLOEXEC)};
    if (rule.parent_fd < 0)
        return;
    syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
    close(rule.parent_fd);
}

bool landlock_restrict(int version, const GPtrArray *writable)
{
    const struct landlock_ruleset_attr handled = {.handled_access_fs = rights_to_write(version)};
    const long rules = syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0);
    if (rules < 0)
        return false;
    EACH (char, path, writable)
        allow(rules, path, handled.handled_access_fs);
    const bool bound = syscall(SYS_landlock_restrict_self, rules, 0) == 0;
    close((int)rules);
    return bound;
}
