/* Links a build's assembly, with additions: a kernel's as a shared library, a program's as its own files. */
#pragma once
#include "pisa/toolchain/rewriting/replay.h"

typedef enum { LINK_TIMED, LINK_TRACED, LINK_SAMPLED, LINK_REPLAYING, LINK_REPLAYING_DOUBLED } link_kind;

typedef struct {
    const build *build;
    link_kind kind;
    const replay_plan *plan; /* for the kinds that replay */
    image **library;         /* where the result goes */
    unsigned shift;          /* the bytes by which its code is moved: see shift.h */
    GHashTable *functions;   /* for LINK_SAMPLED: see whereabouts.h */
} link_order;

/* Links an array of link_order, as many at once as there are CPUs. On failure none has a result. */
bool link_all(const GArray *orders, GError **error);
