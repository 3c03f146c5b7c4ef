/* The compiler, and the headers that it is given for the extensions. */
#pragma once
#include "base/support/fence/fence.h"

typedef struct {
    char *cc;
    GPtrArray *isa;       /* paths of descriptions */
    GPtrArray *kernels;   /* the names chosen; empty for all */
    GPtrArray *features;  /* NULL unless given */
    GPtrArray *arguments; /* the user's own, for the compiler */
    GPtrArray *functions; /* of a whole program: those to time. Empty for all of main */
    GPtrArray *writable;  /* as the user gave them */
    bool seeks;           /* instructions to propose, so that a program need use none */
    bool may_use_none;    /* of the features, as one of a study's workloads may */
} toolchain_options;

typedef struct {
    const toolchain_options *options;
    bool clang;
    bool has_avx10;             /* the compiler takes the host for a CPU with that */
    const char *version;        /* "gcc 12.2.0"; interned */
    GPtrArray *catalog;         /* of description */
    GPtrArray *descriptions;    /* the absolute paths of the user's among those */
    char *headers;              /* the folder of the catalog's headers */
    const char *cache_identity; /* NULL without the cache */
    GPtrArray *writable;        /* the user's paths and the cache, absolute and without links */
    fence *kernel_fence;
    const char *kernel_folder; /* the working folder as kernels see it; interned */
} toolchain;

/* Finds the compiler, then loads the descriptions that are `given`, bundled, beside one of the `sources`
 * that includes them, or at the top of one that is a folder. */
toolchain *toolchain_open(const toolchain_options *options, const GPtrArray *given, const GPtrArray *sources,
                          GError **error);
void toolchain_free(toolchain *tools);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(toolchain, toolchain_free)
