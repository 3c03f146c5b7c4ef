/* A project with its own build, as a whole program. Its build runs once. The files that use an extension are
 * then compiled again for each mode, by the commands that the build gave. */
#pragma once
#include "pisa/toolchain/program.h"

typedef struct {
    char *source, *original; /* folders; the second may be NULL */
    char *build, *run;       /* the user's commands */
} tree_options;

/* For the one run of the command. */
typedef struct {
    double timeout;
    bool may_fail; /* since a check will judge the program */
} run_terms;

program *tree_open(const toolchain *tools, const tree_options *options, const run_terms *terms,
                   GError **error);
