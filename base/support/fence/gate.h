/* What pisa answers when a fenced process is about to change a file. */
#pragma once
#include "base/support/fence/fence.h"
#include <sys/types.h>

/* A change that would have been made without the fence. The texts are interned. */
typedef struct {
    const char *path;
    const char *to_open; /* what --writable would have to name */
    const char *no_copy; /* why it could not go to a copy, or NULL */
    pid_t group;         /* of the process that tried */
} stopped_write;

/* Takes one call from the listener. It passes if it stays inside the fence, once the mirror has made any copy
 * that it needs. Otherwise it fails, and is added to `stopped`. `timed_group` is the process group whose
 * work will be repeated unwatched, and so must not depend on an answer; or 0. */
void gate_answer(const fence *f, int listener, pid_t timed_group, GArray *stopped);

/* Two sentences: the last of those writes, and the remedy. Interned. */
const char *gate_explain(const GArray *stopped);
