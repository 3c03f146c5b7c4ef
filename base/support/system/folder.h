/* Private copies of a user's folder. A copy keeps rights and times, so that a build sees what the user would.
 */
#pragma once
#include "base/support/error.h"

typedef struct {
    const char *from;          /* a file or a folder: absolute, and without links */
    const char *root;          /* a link that leads back into `from` gets this before its target */
    const GPtrArray *in_place; /* these paths are linked to, and not copied */
} copy_rules;

typedef struct {
    size_t bytes, entries;
} folder_size;

/* Whether a copy would be within the allowance. */
bool folder_fits(const copy_rules *rules, folder_size allowance);

/* Pipes, sockets and devices are left out. A file that the user cannot read becomes one of the same size that
 * no one can. */
bool folder_copy(const copy_rules *rules, const char *to, GError **error);

/* The same for an exact copy: links stay as they are. */
bool folder_snapshot(const char *from, const char *to, GError **error);

/* Makes `work` like its snapshot again. */
bool folder_restore(const char *snapshot, const char *work, GError **error);

/* The first link in a folder or below it that leads to `path`, or to a folder that holds it; or NULL.
 * Interned. */
const char *folder_link_to(const char *folder, const char *path);

/* The regular files in a folder and below it, in order; with a `snapshot`, only those that differ from that.
 */
GPtrArray *folder_files(const char *folder, const char *snapshot);
