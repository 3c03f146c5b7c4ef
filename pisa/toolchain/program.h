/* A user's file, with the sources that go with it: what it declares, and how to compile it. */
#pragma once
#include "pisa/runner/protocol.h"
#include "pisa/toolchain/recipe.h"
#include "pisa/toolchain/toolchain.h"
#include "proxies/extension.h"

typedef struct program {
    const toolchain *tools;
    char *path;
    GPtrArray *sources;    /* its own file first */
    GPtrArray *kernels;    /* the names chosen, in the file's order */
    GPtrArray *extensions; /* the descriptions that it includes */
    GPtrArray *features;   /* those that are on */
    GPtrArray *flags;      /* pisa's, the same for every build */
    GPtrArray *user_flags, *link_arguments;
    const char *missing; /* a feature that its extensions need and the host lacks */
    bool cxx;
    bool includes_headers;    /* of extensions. Otherwise its C is compiled alike for every build */
    bool has_main;            /* it has its own main and no PISA_KERNEL; its one kernel is then "main" */
    GArray *warnings;         /* for each of its results */
    GHashTable *plain_builds; /* that are searched for sequences: a list of one, by the digest of its text */

    /* Of a whole program */
    program_start start;
    fence *fence;
    build_recipe *recipe;
    GHashTable *objects;      /* those assembled so far, by the digest of their text */
    bool own_build;           /* the user gave the build, so it has no `sources` */
    struct program *original; /* the unedited tree's, or NULL */
} program;

/* It has no files yet, and takes over `flags`. */
program *program_new(const toolchain *tools, const char *path, GPtrArray *flags);

/* Once the extensions that it uses are known: adds those with `replaces`, turns on their features, and notes
 * one that the host lacks. */
void program_choose_features(program *p);

void program_free(program *p);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(program, program_free)
