/* What went into a program that the wrappers have linked. The units of the project's own shared libraries
 * count as the program's, since pisa links them all as one. */
#pragma once
#include "base/support/error.h"

typedef struct {
    GPtrArray *units;     /* the names of their notes */
    GPtrArray *arguments; /* what else the linker needs, with absolute paths */
    bool cxx;
} linkage;

/* NULL for any other file, and for a shared library. */
linkage *linkage_of(const char *ledger, const char *program);
void linkage_free(linkage *found);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(linkage, linkage_free)
