/* The one run of a project's --run command, which shows which program it starts, and how. */
#pragma once
#include "pisa/toolchain/program.h"
#include "pisa/tree/own_build.h"

typedef struct {
    double timeout;
    bool may_fail; /* since a check will judge the program */
} run_terms;

/* Gives the program's path, and then those of the libraries in the copy that it loaded. Unless it
 * `takes_unedited`, one of them must use an extension. */
GPtrArray *first_run(const own_build *b, const char *command, const run_terms *terms, bool takes_unedited,
                     GError **error);

/* Once the witness has noted it: gives the program its start and the build's fence, and puts the files back
 * as they were then. */
bool first_run_take(program *p, own_build *b, GError **error);
