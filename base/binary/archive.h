/* Static libraries. */
#pragma once
#include "base/binary/image.h"

bool archive_has_magic(const char *path);

/* The member that defines `function`; or with NULL, the only one. `name` is the archive's, for messages. */
image *archive_open_member(const char *path, const char *name, const char *function, GError **error);
