/* The fence round every command and run that is the user's: it can write only in pisa's own folders, to
 * devices, and where the user allows.
 *
 * Landlock is what refuses. It does not say what it refused, and lets rights and times change, so pisa also
 * watches each call that would change a file. That takes time, so a timed run, which repeats a watched one,
 * is left to Landlock. */
#pragma once
#include "base/support/fence/mirror.h"

/* The texts are interned. */
typedef struct {
    mirror files;
    const char *temporary; /* the private TMPDIR, in the mirror's root */
    GPtrArray *writable, *in_place;
    GPtrArray *settings; /* "NAME=value", for the environment */
    int landlock;        /* its version, or 0 */
    bool watches;
} fence;

/* What this host lacks for a whole fence, or NULL. */
const char *fence_lacks(void);

/* `allowed` are the paths that the user has opened, absolute and without links. Nothing is copied yet. */
fence *fence_new(const GPtrArray *allowed, GError **error);
void fence_free(fence *f);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(fence, fence_free)

/* Moves HOME, and the variables that name tools' own folders, into the mirror. */
bool fence_take_home(fence *f, GError **error);

/* For a new child, as the last thing before it starts its program. It sends what fence_listener receives on
 * the other end of that socket. */
bool fence_enter(const fence *f, bool timed, int socket);

/* The descriptor on which the child's calls arrive, or -1. */
int fence_listener(int socket);
