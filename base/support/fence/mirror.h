/* A private view of the file system, so that ordinary writes succeed behind the fence.
 *
 * For a tree in /home/ann/zlib, the root holds real folders home and home/ann, and a copy of zlib. Each other
 * entry of those folders is a link to its original. So ../data is still found, ../out is made in private, and
 * the fence stops what would go through a link. mirror_claim puts a copy in that link's place first. */
#pragma once
#include "base/support/error.h"

/* The texts are interned. */
typedef struct {
    const char *root;
    const char *snapshot;      /* a copy of the root that gets each new copy too; or NULL */
    const GPtrArray *in_place; /* paths that are never copied */
} mirror;

bool mirror_make(const mirror *m, GError **error);

/* The private path for an original, which is absolute and without links. Interned. */
const char *mirror_path(const mirror *m, const char *original);

/* The reverse. Any other path is given back. */
const char *mirror_original(const mirror *m, const char *path);

/* Whether it is left in place: a device, or what the user has opened. */
bool mirror_leaves(const mirror *m, const char *original);

/* Makes a folder private, but leaves links to what it holds. */
bool mirror_open(const mirror *m, const char *original, GError **error);

/* Copies a file or a whole folder. Where there is none, one can then be made in private. */
bool mirror_copy(const mirror *m, const char *original, GError **error);

/* Has a path that starts in the root stay there, by copying what the links on its way lead to. */
bool mirror_claim(const mirror *m, const char *path, bool keeps_last_link, GError **error);
