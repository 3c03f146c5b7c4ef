/* Static libraries. */
#pragma once
#include "base/binary/image.h"

bool archive_has_magic(const char *path);

/* The member that defines `function`; or with NULL, the only one. `name` is the archive's, for messages. */
image *archive_open_member(const char *path, const char *name, const char *function, GError **error);

/* Calls `take` for each member that holds a file, in order. Not for a thin archive, which only names them. */
typedef bool member_taker(const char *name, const char *bytes, size_t length, void *context);
bool archive_each_member(const char *path, member_taker *take, void *context);
