/* Where a path leads. */
#pragma once
#include "base/support/error.h"
#include <sys/types.h>

/* Whether `path` is `folder` or lies in it, by their spelling. */
bool path_is_within(const char *path, const char *folder);
bool path_is_within_any(const char *path, const GPtrArray *folders);

/* An absolute path with every link, "." and ".." gone, as `process` would find it. Unlike with realpath, what
 * it leads to need not exist. */
char *path_resolve(const char *path, pid_t process);

/* The same, but a link at its end is kept. */
char *path_resolve_folder(const char *path, pid_t process);

char *path_of_working_folder(void); /* without links */

/* Whether there is an entry of that name, if only a link that leads nowhere. */
bool path_exists(const char *path);

/* Makes that the working folder, and gives the earlier one; or NULL. */
char *path_enter(const char *folder, GError **error);
