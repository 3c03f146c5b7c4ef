/* Landlock: the kernel's refusal to let a process, or any that it starts, write outside some paths. */
#pragma once
#include "base/support/lists.h"

/* Its first version in which a file can move between folders, and that in which it stops truncation. */
enum { LANDLOCK_MOVES = 2, LANDLOCK_TRUNCATES = 3 };

/* The version that this kernel has, or 0. */
int landlock_version(void);

/* Binds the calling process for good, with the rights that `version` knows. A missing path is left out. */
bool landlock_restrict(int version, const GPtrArray *writable);
