/* A project with its own build, as a whole program. Its build runs once. The files that use an extension are
 * then compiled again for each mode, and linked, by the commands that the build gave. */
#pragma once
#include "pisa/tree/first_run.h"

typedef struct {
    char *source, *original; /* folders; the second may be NULL */
    char *build, *run;       /* the user's commands */
    char *patch;             /* for the copy of `source`, or NULL */
} tree_options;

program *tree_open(const toolchain *tools, const tree_options *options, const run_terms *terms,
                   GError **error);
